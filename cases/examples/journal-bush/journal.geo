// A shaft of 20 mm in a bush, with 20 µm of radial clearance. In mm. `gmsh -2 journal.geo` makes journal.msh.
// Each is a ring of three sectors. The first one is loaded, and has the finest cells.
Point(1) = {0, 0, 0};
radii[] = {2, 9.98, 10, 14};
For i In {0:3}
  For k In {0:2}
    angle = (2 * k - 1) * Pi / 3;
    Point(10 * i + k + 10) = {radii[i] * Sin(angle), radii[i] * Cos(angle), 0};
  EndFor
  For k In {0:2}
    Circle(10 * i + k + 10) = {10 * i + k + 10, 1, 10 * i + (k + 1) % 3 + 10};
    Transfinite Curve{10 * i + k + 10} = k == 0 ? 61 : 9;
  EndFor
EndFor
touching[] = {20, 30};
held[] = {10, 40};
For i In {0:1}
  For k In {0:2}
    Line(10 * i + k + 50) = {touching[i] + k, held[i] + k};
    Transfinite Curve{10 * i + k + 50} = 8 Using Progression 1.5;
  EndFor
  For k In {0:2}
    Curve Loop(3 * i + k + 1) = {touching[i] + k, 10 * i + (k + 1) % 3 + 50, -(held[i] + k), -(10 * i + k + 50)};
    Plane Surface(3 * i + k + 1) = {3 * i + k + 1};
  EndFor
EndFor
Transfinite Surface{1:6};
Recombine Surface{1:6};
Physical Surface("shaft") = {1:3};
Physical Surface("bush") = {4:6};
Physical Curve("core") = {10:12};
Physical Curve("journal") = {20:22};
Physical Curve("bore") = {30:32};
Physical Curve("housing") = {40:42};
Mesh.ElementOrder = 2;
