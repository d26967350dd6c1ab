//! Seeded random models. `RANDOM_SEED` picks other ones, and `RANDOM_SCALE` multiplies their number.

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::run::Case;

pub type Random = rand_chacha::ChaCha8Rng;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed + 1000 * setting("RANDOM_SEED", 0))
}

pub fn scaled(count: usize) -> usize {
    count * setting("RANDOM_SCALE", 1) as usize
}

pub fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    *choices.choose(random).unwrap()
}

/// `count` models in the paper's scope, then as many beyond it.
pub fn cases(seed: u64, count: usize) -> Vec<Case> {
    let mut random = seeded(seed);
    (0..2 * scaled(count)).map(|k| model(&mut random, k >= scaled(count))).collect()
}

fn model(random: &mut Random, wide: bool) -> Case {
    let further = [
        ("", &[""][..]),
        ("", &[""]),
        ("Z('X', 3)", &["0", "1", "2"]),
        ("Z('X', 4, sm={'L': 1, 'e_R^c': 3})", &["0", "1", "2", "3"]),
        ("U1('X', gauged=True)", &["0", "1", "-1", "2"]),
        ("SU('X', 2, gauged=True)", &["1", "2", "2", "3"]),
        ("SU('X', 3, gauged=True)", &["1", "3", "-3", "8"]),
        ("SU('X', 4)", &["1", "4", "-4", "10", "15"]),
    ];
    let (symmetry, charges) = if wide { pick(random, &further) } else { further[0] };
    let (with_u1, mostly_even) = (random.random_bool(0.2), random.random_bool(0.5));
    let count = random.random_range(1..=if wide { 3 } else { 4 });
    let field = |symbol: char| loop {
        let scalar = random.random_bool(0.65);
        let weak = pick(random, if wide { &[1, 1, 1, 2, 2, 3, 3, 4, 5] } else { &[1, 2, 3] });
        let colours = [(1, 0), (1, 0), (1, 0), (1, 0), (3, 1), (-3, -1), (6, -1), (8, 0)];
        let (colour, triality) = if wide { pick(random, &colours) } else { colours[0] };
        let (charge, generations) = (pick(random, charges), if wide { pick(random, &[1, 1, 1, 2]) } else { 1 });
        let dark = if symmetry.starts_with("SU") { charge.parse::<i32>().unwrap() } else { 1 };
        // Small enough that explicit tensors stay quick.
        if (weak * colour * dark).abs() * generations * generations > 16 {
            continue;
        }
        let thirds = 3 * ((weak - 1) % 2 + 2 * pick(random, &[-1, 0, 0, 0, 1])) - 2 * triality;
        let z2 = if random.random_bool(if mostly_even { 0.85 } else { 0.15 }) { 1 } else { -1 };
        let mut arguments =
            format!("'{symbol}', {weak}, Y={thirds}/3, z2={z2}, su3={colour}, generations={generations}");
        arguments.extend(with_u1.then(|| format!(", u1=[{}]", pick(random, &[0, 1, -1, 2]))));
        arguments.extend((!symmetry.is_empty()).then(|| format!(", charges={{'X': {charge}}}")));
        arguments.extend((wide && scalar && random.random_bool(0.15)).then_some(", real=False"));
        break format!("{}Field({arguments})", if scalar { "Scalar" } else { "Fermion" });
    };
    Case::with_symmetries(&"AφΔS".chars().take(count).map(field).join(", "), symmetry)
}
