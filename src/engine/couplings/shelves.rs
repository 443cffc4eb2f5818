//! The classes of each group by their number of successors, so that a row's transport problems can
//! be taken shape by shape.

use std::ops::Range;

use crate::engine::matrix;
use crate::engine::quotient::Quotient;
use crate::engine::transport::narrow::{Problem, ROOM};
use crate::sorting::Sorting;

#[derive(Clone, Default)]
pub struct Shelves {
    /// The column key of each successor of each class.
    keys: Vec<u64>,
    /// What each class is to any later one of its group, shelf after shelf.
    problems: Vec<Problem>,
    shelves: Vec<Shelf>,
    groups: Vec<Group>,
}

#[derive(Clone)]
struct Shelf {
    degree: usize,
    problems: Range<usize>,
}

#[derive(Clone)]
struct Group {
    shelves: Range<usize>,
    first_key: usize,
    has_one_label: bool,
}

impl Shelves {
    pub fn new(quotient: &Quotient) -> Self {
        let chain = &quotient.chain;
        let successors = (0..quotient.class_count()).flat_map(|class| chain.successors(class));
        let keys = successors.map(|&next| matrix::column_key(next as usize, quotient));
        let mut all = Self { keys: keys.chain([0; ROOM]).collect(), ..Self::default() };
        let mut members = Vec::new();
        for group in &quotient.groups {
            let (first_shelf, first_key) = (all.shelves.len(), chain.span(group.start).start);
            members.clear();
            members.extend(group.start as u32..group.end as u32);
            let degree = |&class: &u32| quotient.degree(class as usize);
            members.order_by_key(degree);
            for same in members.chunk_by(|a, b| degree(a) == degree(b)) {
                let first = all.problems.len();
                all.problems.extend(same.iter().map(|&class| Problem {
                    place: class - group.start as u32,
                    first_column: (chain.span(class as usize).start - first_key) as u32,
                }));
                all.shelves
                    .push(Shelf { degree: degree(&same[0]), problems: first..all.problems.len() });
            }
            let labels = &chain.labels[group.clone()];
            let has_one_label = labels.iter().all(|&label| label == labels[0]);
            all.groups.push(Group {
                shelves: first_shelf..all.shelves.len(),
                first_key,
                has_one_label,
            });
        }
        all
    }

    /// Those of the successors of each class of a group in turn.
    pub fn keys(&self, group: usize) -> &[u64] {
        &self.keys[self.groups[group].first_key..]
    }

    pub fn has_one_label(&self, group: usize) -> bool {
        self.groups[group].has_one_label
    }

    /// The first `count` classes of a group: each degree, with the classes that have it.
    pub fn first(&self, count: usize, group: usize) -> impl Iterator<Item = (usize, &[Problem])> {
        self.shelves[self.groups[group].shelves.clone()].iter().filter_map(move |shelf| {
            let problems = &self.problems[shelf.problems.clone()];
            let wanted = problems.partition_point(|problem| (problem.place as usize) < count);
            (wanted > 0).then(|| (shelf.degree, &problems[..wanted]))
        })
    }
}
