# Large models for the benchmark.
[
    # The most general model with n Higgs doublets, H included.
    *[
        BSMModel(f"doublets-{n}", [ScalarField(f"D{k}", 2, Y=1, z2=1) for k in range(n - 1)])
        for n in [3, 6, 10, 18, 32]
    ],
    # n singlets, doublets and triplets. Three even ones alternate with three odd ones.
    *[
        BSMModel(f"mixed-{n}", [
            ScalarField(f"S{k}", k % 3 + 1, Y=(0, 1, 2, 2, 1, 0)[k % 6], z2=1 if k % 6 < 3 else -1)
            for k in range(n)
        ])
        for n in [8, 20, 36]
    ],
    # n singlets whose global charges seldom cancel, so that most products are not allowed.
    *[
        BSMModel(f"sparse-{n}", [
            ScalarField(f"S{k}", 1, Y=0, u1=[k * k * (k + 7) + 500000])
            for k in range(n)
        ])
        for n in [20, 200]
    ],
]
