//! Orders declarations so that each follows those that it inherits from or extends.

/// An order for some declarations, which are known by their positions in a list.
#[derive(Default)]
pub(super) struct Hierarchy {
    /// Every declaration, each after its parents, save where that would close a cycle.
    pub order: Vec<usize>,
    /// For each cycle: the declaration that closes it, and the parent that it must do without.
    pub cuts: Vec<(usize, usize)>,
}

impl Hierarchy {
    /// Orders the declarations whose parents are listed.
    pub fn of(parents: &[Vec<usize>]) -> Self {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            Waiting,
            OnPath,
            Placed,
        }
        let mut hierarchy = Self::default();
        let mut states = vec![State::Waiting; parents.len()];
        let mut path = Vec::new();
        for start in 0..parents.len() {
            if states[start] == State::Waiting {
                states[start] = State::OnPath;
                path.push((start, parents[start].iter()));
            }
            while let Some((child, unvisited)) = path.last_mut() {
                match unvisited.next().map(|&parent| (parent, states[parent])) {
                    Some((parent, State::Waiting)) => {
                        states[parent] = State::OnPath;
                        path.push((parent, parents[parent].iter()));
                    }
                    Some((parent, State::OnPath)) => hierarchy.cuts.push((*child, parent)),
                    Some((_, State::Placed)) => {}
                    None => {
                        states[*child] = State::Placed;
                        hierarchy.order.push(*child);
                        path.pop();
                    }
                }
            }
        }
        hierarchy.cuts.sort_unstable();
        hierarchy
    }

    /// Whether `child` must do without `parent`.
    pub fn is_cut(&self, child: usize, parent: usize) -> bool {
        self.cuts.binary_search(&(child, parent)).is_ok()
    }
}
