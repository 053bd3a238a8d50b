// A shaft of 20 mm in a bush, with 20 µm of radial clearance. In mm. `gmsh -2 journal.geo` makes journal.msh.
Point(1) = {0, 0, 0};
radii[] = {2, 9.98, 10, 14};
sizes[] = {2, 0.9, 0.9, 2.5};
For i In {0:3}
  For k In {0:3}
    Point(10 * i + k + 10) = {radii[i] * Sin(k * Pi / 2), radii[i] * Cos(k * Pi / 2), 0, sizes[i] * (k == 0 ? 0.5 : k == 2 ? 3 : 1.5)};
  EndFor
  For k In {0:3}
    Circle(10 * i + k + 10) = {10 * i + k + 10, 1, 10 * i + (k + 1) % 4 + 10};
  EndFor
  Curve Loop(i + 1) = {10 * i + 10:10 * i + 13};
EndFor
Plane Surface(1) = {2, 1};
Plane Surface(2) = {4, 3};
Physical Surface("shaft") = {1};
Physical Surface("bush") = {2};
Physical Curve("core") = {10:13};
Physical Curve("journal") = {20:23};
Physical Curve("bore") = {30:33};
Physical Curve("housing") = {40:43};
Mesh.ElementOrder = 2;
