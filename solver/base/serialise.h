#pragma once

/// In a free `serialise(archive, value)`: lists all the members of a plain struct, in the order of their
/// declaration. It stops compiling when the struct gains a member, so that none is lost from a checkpoint.
#define SERIALISE_MEMBERS(...) \
  auto& [__VA_ARGS__] = value; \
  archive.each(#__VA_ARGS__, __VA_ARGS__)
