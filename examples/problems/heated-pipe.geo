// One pitch of an underfloor heating, in metres.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.2, 0.04};
Rectangle(2) = {0, 0.04, 0, 0.2, 0.08};
Disk(3) = {0.1, 0.065, 0, 0.01};
BooleanDifference{ Surface{2}; Delete; }{ Surface{3}; Delete; }
Coherence;

e = 1e-4;
Physical Surface("insulation") = {1};
Physical Surface("screed") = {2};
Physical Curve("ground") = Curve In BoundingBox{-e, -e, -e, 0.2 + e, e, e};
Physical Curve("floor") = Curve In BoundingBox{-e, 0.12 - e, -e, 0.2 + e, 0.12 + e, e};
Physical Curve("pipe") = Curve In BoundingBox{0.08, 0.05, -e, 0.12, 0.08, e};
Mesh.MeshSizeMax = 0.015;
Mesh.MeshSizeFromCurvature = 24;
