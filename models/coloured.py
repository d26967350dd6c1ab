# Coloured scalars.
[
    # The scalar leptoquarks, named as in Doršner, Fajfer, Greljo, Kamenik and Košnik, arXiv:1603.04993.
    # Y here is twice their hypercharge.
    BSMModel("leptoquark-S1", [ScalarField("S", 1, Y=2/3, z2=1, su3=-3)]),
    BSMModel("leptoquark-S1tilde", [ScalarField("S", 1, Y=8/3, z2=1, su3=-3)]),
    BSMModel("leptoquark-S3", [ScalarField("S", 3, Y=2/3, z2=1, su3=-3)]),
    BSMModel("leptoquark-R2", [ScalarField("R", 2, Y=7/3, z2=1, su3=3)]),
    BSMModel("leptoquark-R2tilde", [ScalarField("R", 2, Y=1/3, z2=1, su3=3)]),
    # Manohar and Wise, arXiv:hep-ph/0606172.
    BSMModel("octet-doublet", [ScalarField("S", 2, Y=1, z2=1, su3=8)]),
]
