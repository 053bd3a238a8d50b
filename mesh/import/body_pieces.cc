#include "mesh/import/body_pieces.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

namespace tribodamage::mesh {
namespace {

using Links = std::vector<std::set<int>>;

/// For each piece, those that it touches or shares a node with.
Links links_between(const ImportedMesh& mesh, const Pieces& pieces) {
  Links links(pieces.count());
  const auto link = [&](int first, int second) {
    links[first].insert(second);
    links[second].insert(first);
  };
  for (const FacingPair& pair : pieces.facing_pairs()) {
    link(pieces.of_cell(pair.cells[0]), pieces.of_cell(pair.cells[1]));
  }
  std::vector<int> at_nodes(mesh.nodes.size(), -1);
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (const int node : mesh.cells[cell].nodes) {
      if (const int known = std::exchange(at_nodes[node], pieces.of_cell(cell));
          known >= 0 && known != pieces.of_cell(cell)) {
        link(known, pieces.of_cell(cell));
      }
    }
  }
  return links;
}

std::vector<Claim> strongest_claims(const Pieces& pieces, const std::vector<Claim>& claims) {
  std::vector<Claim> strongest(pieces.count(), Claim::none);
  for (int cell = 0; cell < std::ssize(claims); ++cell) {
    strongest[pieces.of_cell(cell)] = std::max(strongest[pieces.of_cell(cell)], claims[cell]);
  }
  return strongest;
}

/// The pieces that the first claims win, and those that neither wins and that hang on them.
std::vector<bool> pieces_won(const Links& links, const std::vector<Claim>& first,
                             const std::vector<Claim>& second) {
  const auto wins = [](Claim claim, Claim rival) { return claim > std::max(rival, Claim::member); };
  std::vector<bool> won(links.size(), false);
  std::vector<int> open;
  for (int piece = 0; piece < std::ssize(links); ++piece) {
    if (wins(first[piece], second[piece])) {
      open.push_back(piece);
    }
  }
  while (!open.empty()) {
    const int piece = open.back();
    open.pop_back();
    if (!won[piece] && first[piece] > Claim::none && !wins(second[piece], first[piece])) {
      won[piece] = true;
      open.insert(open.end(), links[piece].begin(), links[piece].end());
    }
  }
  return won;
}

/// Whether the other body's working surface is on a piece with this one's, or with all of its held surface.
bool are_copies(const Pieces& pieces, const std::vector<Claim>& own, const std::vector<Claim>& theirs) {
  std::set<bool> held_is_theirs;
  for (int cell = 0; cell < std::ssize(own); ++cell) {
    const bool is_theirs = theirs[pieces.of_cell(cell)] == Claim::working;
    if (own[cell] == Claim::working && is_theirs) {
      return true;
    }
    if (own[cell] == Claim::held) {
      held_is_theirs.insert(is_theirs);
    }
  }
  return held_is_theirs == std::set{true};
}

}  // namespace

std::vector<Claim> claims_on(const ImportedMesh& mesh, const Pieces& pieces,
                             const std::vector<int>& cell_materials, const std::vector<FacetNodes>& held,
                             const std::vector<FacetNodes>& working) {
  const Claim least = working.empty() ? Claim::rest : Claim::member;
  std::vector<Claim> claims(mesh.cells.size(), least);
  std::ranges::transform(cell_materials, claims.begin(),
                         [&](int material) { return material > 0 ? Claim::material : least; });
  for (const auto& [facets, claim] : {std::pair(&held, Claim::held), {&working, Claim::working}}) {
    for (const FacetNodes& facet : *facets) {
      for (const int cell : pieces.facets().cells_at(facet)) {
        claims[cell] = claim;
      }
    }
  }
  return claims;
}

std::vector<Claim> same_cells_in(const ImportedMesh& mesh, const ImportedMesh& other,
                                 const std::vector<Claim>& claims) {
  std::map<std::reference_wrapper<const std::vector<int>>, Claim, std::less<std::vector<int>>> by_nodes;
  for (std::size_t cell = 0; cell < claims.size(); ++cell) {
    by_nodes.emplace(other.cells[cell].nodes, claims[cell]);
  }
  std::vector<Claim> carried(mesh.cells.size());
  std::ranges::transform(mesh.cells, carried.begin(), [&](const ImportedCell& cell) {
    const auto found = by_nodes.find(cell.nodes);
    return found == by_nodes.end() ? Claim::none : found->second;
  });
  return carried;
}

PieceChoice choose_pieces(const ImportedMesh& mesh, const Pieces& pieces, const std::vector<Claim>& own,
                          const std::vector<Claim>& other, bool in_one_place) {
  const std::vector<Claim> mine = strongest_claims(pieces, own);
  std::vector<Claim> theirs = strongest_claims(pieces, other);
  if (!in_one_place && are_copies(pieces, own, theirs)) {
    std::ranges::fill(theirs, Claim::none);
  }
  const Links links = links_between(mesh, pieces);
  const std::vector<bool> won = pieces_won(links, mine, theirs);
  const std::vector<bool> lost = pieces_won(links, theirs, mine);
  const bool takes_the_rest = std::ranges::count(mine, Claim::working) == 0;
  PieceChoice choice;
  std::set<int> strays;
  for (int cell = 0; cell < std::ssize(own); ++cell) {
    const int piece = pieces.of_cell(cell);
    if (mine[piece] == Claim::working && theirs[piece] == Claim::working) {
      choice.merged_cell = own[cell] == Claim::working ? cell : choice.merged_cell;
    } else if (won[piece] && lost[piece]) {
      choice.disputed_cell = cell;
    } else if (won[piece] || (takes_the_rest && !lost[piece])) {
      choice.cells.push_back(cell);
    } else if (!lost[piece]) {
      strays.insert(piece);
    }
  }
  choice.strays = static_cast<int>(strays.size());
  return choice;
}

void keep_cells(ImportedMesh& mesh, const std::vector<int>& cells) {
  std::vector<ImportedCell> kept;
  std::vector<bool> is_used(mesh.nodes.size(), false);
  for (const int cell : cells) {
    for (const int node : kept.emplace_back(std::move(mesh.cells[cell])).nodes) {
      is_used[node] = true;
    }
  }
  mesh.cells = std::move(kept);
  const auto is_dropped = [&](const FacetNodes& facet) {
    return !std::ranges::all_of(facet, [&](int node) -> bool { return is_used[node]; });
  };
  for (auto& [name, facets] : mesh.surfaces) {
    if (!std::ranges::all_of(facets, is_dropped)) {
      std::erase_if(facets, is_dropped);
    }
  }
}

}  // namespace tribodamage::mesh
