// A hub on a shaft of 40 mm, with 20 µm of overlap on the radius. In mm, with x the radius.
// `gmsh -2 shrink-fit.geo` makes shrink-fit.msh.
shaft = 20;
bore = shaft - 0.02;
rim = 40;
half_length = 40;
// Over its last 3 mm at each end, the bore opens along an arc.
relief = 3;
relief_radius = 40;
mouth = bore + relief_radius - Sqrt(relief_radius^2 - relief^2);

Point(1) = {0, -90, 0, 8};
Point(2) = {shaft, -90, 0, 8};
Point(3) = {shaft, -45, 0, 2};
Point(4) = {shaft, 45, 0, 2};
Point(5) = {shaft, 90, 0, 8};
Point(6) = {0, 90, 0, 8};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Point(11) = {mouth, -half_length, 0, 0.6};
Point(12) = {rim, -half_length, 0, 5};
Point(13) = {rim, half_length, 0, 5};
Point(14) = {mouth, half_length, 0, 0.6};
Point(15) = {bore, half_length - relief, 0, 2.5};
Point(16) = {bore, relief - half_length, 0, 2.5};
Point(17) = {bore + relief_radius, half_length - relief, 0};
Point(18) = {bore + relief_radius, relief - half_length, 0};
Line(11) = {11, 12};
Line(12) = {12, 13};
Line(13) = {13, 14};
Circle(14) = {14, 17, 15};
Line(15) = {15, 16};
Circle(16) = {16, 18, 11};
Curve Loop(2) = {11:16};
Plane Surface(2) = {2};

Physical Surface("shaft") = {1};
Physical Surface("hub") = {2};
Physical Curve("end") = {1};
Physical Curve("seat") = {3};
Physical Curve("bore") = {14:16};

// The pressure peaks where the relief begins.
Field[1] = Distance;
Field[1].PointsList = {15, 16};
Field[2] = Threshold;
Field[2].InField = 1;
Field[2].SizeMin = 0.25;
Field[2].SizeMax = 8;
Field[2].DistMin = 0;
Field[2].DistMax = 30;
Background Field = 2;
Mesh.ElementOrder = 2;
