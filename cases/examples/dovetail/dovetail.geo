// A blade's root in the slot of a disc, with flanks at 45°. In mm. `gmsh -2 dovetail.geo` makes dovetail.msh.
// `-setnumber half 1` meshes only x ≥ 0, and `-clscale` scales the cells.
DefineConstant[half = 0];

// Makes the surface `body` from the corners x[], y[] of its right half, each rounded by its radius r[].
// Corner i gets the arc 100 body + i, and the line 100 body + 50 + i to the next one.
Macro Outline
  count = #x[];
  If (half)
    x[] += {0, 0};
    y[] += {y[count - 1], y[0]};
    r[] += {0, 0};
  Else
    For i In {count - 1:0:-1}
      x[] += -x[i];
      y[] += y[i];
      r[] += r[i];
    EndFor
  EndIf
  count = #x[];
  For i In {0:count - 1}
    before = Atan2(y[(i + count - 1) % count] - y[i], x[(i + count - 1) % count] - x[i]);
    after = Atan2(y[(i + 1) % count] - y[i], x[(i + 1) % count] - x[i]);
    reach = r[i] / Fabs(Tan((after - before) / 2));
    size = r[i] > 0 ? 1 : 4;
    starts[i] = newp;
    ends[i] = starts[i];
    Point(starts[i]) = {x[i] + reach * Cos(before), y[i] + reach * Sin(before), 0, size};
    If (r[i] > 0)
      ends[i] = newp;
      Point(ends[i]) = {x[i] + reach * Cos(after), y[i] + reach * Sin(after), 0, size};
      away = r[i] / Fabs(Sin(after - before));
      Point(ends[i] + 1) = {x[i] + away * (Cos(before) + Cos(after)), y[i] + away * (Sin(before) + Sin(after)), 0};
      Circle(100 * body + i) = {starts[i], ends[i] + 1, ends[i]};
    EndIf
  EndFor
  loop[] = {};
  For i In {0:count - 1}
    If (r[i] > 0)
      loop[] += 100 * body + i;
    EndIf
    Line(100 * body + 50 + i) = {ends[i], starts[(i + 1) % count]};
    loop[] += 100 * body + 50 + i;
  EndFor
  Curve Loop(body) = loop[];
  Plane Surface(body) = {body};
Return

// Both outlines run anticlockwise, and their right flanks lie on x + y = 9.
body = 1;
x[] = {15, 15, 5, 5};
y[] = {-11, -6, 4, 20};
r[] = {2, 5, 4, 0};
Call Outline;
flat_ends[] = {ends[1]};
Physical Surface("blade") = {1};
Physical Curve("blade_right") = {101, 151};
Physical Curve("neck") = {153};
If (!half)
  flat_ends[] += starts[6];
  Physical Curve("blade_left") = {155, 106};
EndIf

body = 2;
x[] = {26, 26, 6.5, 6.5, 17, 17};
y[] = {-30, 8, 8, 2.5, -8, -14};
r[] = {0, 0, 0, 5, 4, 3};
Call Outline;
flat_ends[] += ends[3];
Physical Surface("disc") = {2};
Physical Curve("slot_right") = {203, 253};
Physical Curve("base") = {250 + count - 1};
Physical Curve("cuts") = {250};
If (!half)
  flat_ends[] += starts[8];
  Physical Curve("slot_left") = {257, 208};
  Physical Curve("cuts") += {260};
EndIf

// The pressure peaks where a flat ends.
Field[1] = Distance;
Field[1].PointsList = {flat_ends[]};
Field[2] = Threshold;
Field[2].InField = 1;
Field[2].SizeMin = 0.12;
Field[2].SizeMax = 4;
Field[2].DistMin = 0;
Field[2].DistMax = 10;
Background Field = 2;
Mesh.ElementOrder = 2;
