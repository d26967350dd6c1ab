//! Counts real parameters from weights, with Weyl's integration formula.

use std::collections::HashMap;

use itertools::Itertools;

use super::theory::Theory;

type Weight = Vec<i32>;
type Character = HashMap<Weight, i64>;

/// One weight for each Gelfand–Tsetlin pattern below this row.
fn patterns(row: &[i32]) -> Vec<Weight> {
    if row.is_empty() {
        return vec![vec![]];
    }
    let below = row.windows(2).map(|pair| pair[1]..=pair[0]).multi_cartesian_product();
    let extend = |next: Vec<i32>| {
        let last = row.iter().sum::<i32>() - next.iter().sum::<i32>();
        patterns(&next).into_iter().map(move |weight| [weight, vec![last]].concat())
    };
    below.flat_map(extend).collect()
}

fn weights(labels: &[usize]) -> Vec<Weight> {
    let row = (0..=labels.len()).map(|k| labels[k..].iter().sum::<usize>() as i32).collect_vec();
    patterns(&row).iter().map(|weight| weight.iter().map(|x| x - weight[labels.len()]).collect()).collect()
}

fn add(sum: &mut Character, a: &Character, b: &Character) {
    for ((x, m), (y, n)) in a.iter().cartesian_product(b) {
        *sum.entry(x.iter().zip(y).map(|(x, y)| x + y).collect()).or_default() += m * n;
    }
}

fn product(a: Character, b: Character) -> Character {
    let mut product = Character::new();
    add(&mut product, &a, &b);
    product
}

/// The real parameters of all terms that have a new field.
pub fn real_parameters(theory: &Theory) -> usize {
    let width = theory.groups.iter().map(|(_, n)| n).sum();
    let one = Character::from([(vec![0; width], 1)]);
    // Π (1 − e^α) over the positive roots picks out the singlets as the constant term.
    let (mut measure, mut start) = (one.clone(), 0);
    for &(_, n) in &theory.groups {
        for (i, j) in (0..n).tuple_combinations() {
            let mut root = vec![0; width];
            (0..n).for_each(|k| root[start + k] = i32::from(k == i) - i32::from(k == j) + i32::from(j == n - 1));
            measure = product(measure, Character::from([(vec![0; width], 1), (root, -1)]));
        }
        start += n;
    }
    let symmetric_power = |(power, &(field, sign)): (usize, &(usize, i32))| {
        let field = &theory.fields[field];
        let mut powers = [vec![one.clone()], vec![Character::new(); power]].concat();
        let all = field.labels.iter().map(|labels| weights(labels)).multi_cartesian_product().collect_vec();
        for weight in all.iter().cycle().take(all.len() * field.generations) {
            let state = Character::from([(weight.concat().iter().map(|x| sign * x).collect(), 1)]);
            for k in 1..=power {
                let lower = powers[k - 1].clone();
                add(&mut powers[k], &lower, &state);
            }
        }
        powers.pop().unwrap()
    };
    let invariants = |factors: Vec<(usize, i32)>| {
        let total =
            |g: usize| factors.iter().map(|&(f, sign)| f64::from(sign) * theory.fields[f].charges[g]).sum::<f64>();
        let is_neutral = |(g, order): (usize, &Option<f64>)| order.map_or(total(g), |n| total(g) % n).abs() < 1e-9;
        if factors.iter().all(|&(f, _)| theory.fields[f].standard) || !theory.orders.iter().enumerate().all(is_neutral)
        {
            return 0;
        }
        let character = factors.iter().dedup_with_count().map(symmetric_power).reduce(product).unwrap();
        let partner = |root: &Weight| character.get(&root.iter().map(|x| -x).collect_vec()).unwrap_or(&0);
        measure.iter().map(|(root, sign)| sign * partner(root)).sum::<i64>() as usize
    };
    let factors = (0..theory.fields.len()).cartesian_product([1, -1]);
    let factors = factors.filter(|&(f, sign)| sign == 1 || !(theory.fields[f].real || theory.fields[f].fermion));
    let (fermions, scalars): (Vec<_>, Vec<_>) = factors.partition(|&(f, _)| theory.fields[f].fermion);
    let choose = |pool: &[(usize, i32)], count| pool.iter().copied().combinations_with_replacement(count).collect_vec();
    let potential: usize = (2..=4).flat_map(|count| choose(&scalars, count)).map(invariants).sum();
    let with_fermions =
        choose(&fermions, 2).into_iter().cartesian_product([vec![vec![]], choose(&scalars, 1)].concat());
    potential + 2 * with_fermions.map(|(pair, scalar)| invariants([pair, scalar].concat())).sum::<usize>()
}
