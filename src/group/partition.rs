//! Numbers that are joined into sets (union–find).

use itertools::Itertools;

pub struct Partition(Vec<usize>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    /// The smallest member of the set.
    pub fn first(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join_all(&mut self, members: impl IntoIterator<Item = usize>) {
        for (a, b) in members.into_iter().tuple_windows() {
            let (a, b) = (self.first(a), self.first(b));
            self.0[a.max(b)] = a.min(b);
        }
    }

    /// Each set sorted, and the sets by their first member.
    pub fn sets(mut self) -> Vec<Vec<usize>> {
        let mut sets = vec![Vec::new(); self.0.len()];
        (0..sets.len()).for_each(|member| sets[self.first(member)].push(member));
        sets.retain(|set| !set.is_empty());
        sets
    }
}
