// A ball of 7.94 mm in the groove of an inner ring, sized as in a 6205 bearing. In mm. The ring's axis is along y,
// and the two touch at the origin. `gmsh -3 raceway.geo` makes raceway.msh.
SetFactory("OpenCASCADE");
ball = 3.97;
groove = 0.53 * 2 * ball;
track = 15.55;
bore = 12.5;
shoulder = 17;
width = 15;

// 60° of the ring, with the seams of the bore and the groove outside it.
Cylinder(1) = {0, -width / 2, 0, 0, width, 0, shoulder, Pi / 3};
Rotate {{0, 1, 0}, {0, 0, 0}, -Pi / 6} {Volume{1};}
Cylinder(2) = {0, -width, 0, 0, 2 * width, 0, bore};
Torus(3) = {0, 0, 0, track + groove, groove};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} {Volume{3};}
Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} {Volume{2};}
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Translate {0, 0, -track} {Volume{4};}

// The lower half of the ball, with its poles on the cut.
Sphere(5) = {0, 0, 0, ball, -Pi / 2, Pi / 2, Pi};
Rotate {{1, 0, 0}, {0, 0, 0}, -Pi / 2} {Volume{5};}
Translate {0, 0, ball} {Volume{5};}

far = 20;
cut[] = Surface In BoundingBox {-far, -far, ball - 0.01, far, far, far};
sphere[] = Abs(Boundary {Volume{5};});
sphere[] -= cut[];
Physical Volume("ring") = {4};
Physical Volume("ball") = {5};
Physical Surface("ball_cut") = {cut[]};
Physical Surface("ball_face") = {sphere[]};
inner[] = Surface In BoundingBox {-far, -4.5, -far, far, 4.5, far};
inner[] -= {sphere[], cut[]};
Physical Surface("groove") = {inner[]};
Physical Surface("bore") = Surface In BoundingBox {-far, -far, -far, far, far, -2};

Field[1] = MathEval;
Field[1].F = "0.25 + 0.33 * sqrt(x^2 + y^2 / 2 + z^2)";
Background Field = 1;
Mesh.MeshSizeMax = 2.5;
Mesh.ElementOrder = 2;
