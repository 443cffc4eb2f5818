//! What the heatmap shows: its rows and columns in order, their values, and the scale.

use std::rc::Rc;

use super::arrangement::Arrangement;
use super::{Drag, Entry, Page};
use crate::model::Model;
use crate::model::number::round_to;
use crate::worker::protocol::{Dendrogram, Distances, Interval, Question};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    Model,
    Label,
    Cluster,
    /// By the value of the variable with this number.
    Variable(usize),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Current,
    /// Rows are the current states, and columns the pinned ones.
    AgainstPinned,
    /// How much each distance has grown since the pin.
    Change,
}

pub struct Cells {
    entry: Rc<Entry>,
    clustering: Option<Rc<Entry>>,
    settings: (Order, bool, bool),
    pub mode: Mode,
    pub arrangement: Rc<Arrangement>,
    /// The state in each row and column.
    pub rows: Rc<[u32]>,
    pub columns: Rc<[u32]>,
    /// For each current state, the pinned state of the same name.
    twins: Vec<Option<usize>>,
    /// The value at the end of the scale.
    pub top: f64,
}

pub fn twins(model: &Model, pinned: &Model) -> Vec<Option<usize>> {
    model.counterparts(pinned).of
}

impl Cells {
    pub fn model(&self) -> &Model {
        self.entry.model()
    }

    /// The model that the columns' states belong to.
    pub fn column_model(&self) -> &Model {
        self.entry
            .comparison()
            .filter(|_| self.mode == Mode::AgainstPinned)
            .map_or(self.model(), |found| found.2)
    }

    pub fn revision(&self) -> u64 {
        self.entry.ticket.revision
    }

    pub fn dendrogram(&self) -> Option<&Dendrogram> {
        self.clustering.as_ref()?.dendrogram()
    }

    /// NaN where a state has no pinned twin to compare with.
    #[inline]
    pub fn value(&self, s: usize, t: usize) -> f64 {
        if let Some(distances) = self.entry.distances() {
            return distances.get(s, t);
        }
        let Some((together, alone, _)) = self.entry.comparison() else { return f64::NAN };
        if self.mode == Mode::AgainstPinned {
            return together.get(s, self.twins.len() + t);
        }
        let change = self.twins[s]
            .zip(self.twins[t])
            .map_or(f64::NAN, |(a, b)| together.get(s, t) - alone.get(a, b));
        if change.abs() <= together.error_bound() + alone.error_bound() { 0.0 } else { change }
    }

    /// The distances that the cells are read from, unless they show changes.
    pub fn distances(&self) -> Option<&Distances> {
        let together = self.entry.comparison().filter(|_| self.mode == Mode::AgainstPinned);
        self.entry.distances().or(together.map(|found| found.0))
    }

    /// The same as `value`, with its bounds.
    pub fn interval(&self, s: usize, t: usize) -> Option<Interval> {
        // Pinned states come after the current ones, and there are no twins without them.
        Some(self.distances()?.interval(s, self.twins.len() + t))
    }

    /// The current state that a column stands for.
    pub fn state_of_column(&self, column: usize) -> Option<usize> {
        let state = self.columns[column] as usize;
        if self.mode == Mode::AgainstPinned {
            self.twins.iter().position(|&twin| twin == Some(state))
        } else {
            Some(state)
        }
    }

    /// A drag can part a state from the one that its row shows. It then has no row.
    pub fn row_of(&self, state: usize) -> Option<usize> {
        let row = *self.arrangement.row_of.get(state)? as usize;
        let shown = self.rows[row] as usize;
        (shown == state || self.value(shown, state) == 0.0).then_some(row)
    }

    /// Whether only the values differ, as from one step of a drag to the next.
    pub fn is_laid_out_as(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || Rc::ptr_eq(&self.arrangement, &other.arrangement)
                && (self.mode, self.top) == (other.mode, other.top)
    }

    pub fn column_of(&self, state: usize) -> Option<usize> {
        if self.mode != Mode::AgainstPinned {
            return self.row_of(state);
        }
        let twin = (*self.twins.get(state)?)?;
        self.columns.iter().position(|&column| column as usize == twin)
    }

    /// Pairs at exactly 1 have nothing in common, and would leave no room for the rest.
    fn fitted_top(&self) -> f64 {
        let values = self
            .entry
            .distances()
            .or(self.entry.comparison().map(|found| found.0))
            .map_or(&[][..], |d| &d.values);
        let largest = if self.mode == Mode::Change {
            let sample =
                || self.rows.iter().step_by(self.rows.len() / 400 + 1).map(|&state| state as usize);
            sample().flat_map(|s| sample().map(move |t| self.value(s, t).abs())).fold(0.0, f64::max)
        } else {
            values.iter().copied().filter(|&value| value < 1.0).fold(0.0, f64::max)
        };
        if largest > 0.0 { round_to(largest * 1.05, 2).min(1.0) } else { 1.0 }
    }
}

impl Page {
    pub fn awaits_cells(&self) -> bool {
        self.cells.as_ref().is_none_or(|cells| cells.revision() != self.revision)
    }

    /// Brings the heatmap up to date. Its order and scale hold still during a drag.
    pub(super) fn refresh_cells(&mut self) {
        let comparison = self.answers.last(&Question::Comparison).filter(|entry| {
            self.view.mode != Mode::Current
                && entry.comparison().is_some()
                && entry.ticket.work.has_pin_of(&self.work)
        });
        let mode = comparison.map_or(Mode::Current, |_| self.view.mode);
        let Some(entry) =
            comparison.or(self.solved().filter(|entry| entry.distances().is_some())).cloned()
        else {
            self.cells = None;
            return;
        };
        let model = entry.model();
        let fits = |found: &&Rc<Entry>| {
            found.ticket.work.lineage == self.work.lineage
                && found.dendrogram().is_some_and(|d| d.order.len() == model.states.len())
        };
        let clustering = self
            .answers
            .last(&Question::Dendrogram)
            .filter(|_| self.view.order == Order::Cluster)
            .filter(fits)
            .cloned();
        let settings = (self.view.order, self.view.fitted, self.drag.is_some());
        let old = self
            .cells
            .as_ref()
            .filter(|old| old.mode == mode && old.arrangement.order.len() == model.states.len());
        let same_tree = |old: &Cells| {
            old.clustering.as_ref().map(Rc::as_ptr) == clustering.as_ref().map(Rc::as_ptr)
        };
        if old.is_some_and(|old| {
            Rc::ptr_eq(&old.entry, &entry) && old.settings == settings && same_tree(old)
        }) {
            return;
        }
        let held = old.filter(|_| self.drag.is_some());
        let clustering = held.map_or(clustering, |old| old.clustering.clone());
        let arrangement = match held {
            Some(old) if old.arrangement.is_merged() && !old.settings.2 => {
                Rc::new(old.arrangement.showing(self.watched()))
            }
            Some(old) => old.arrangement.clone(),
            None => {
                let tree = clustering.as_deref().and_then(Entry::dendrogram);
                Rc::new(Arrangement::new(model, self.view.order, tree, entry.distances()))
            }
        };
        let rows = arrangement.rows.clone();
        let pinned = entry.comparison().map(|found| found.2);
        let twins = pinned.map_or(Vec::new(), |pinned| twins(model, pinned));
        let columns = match pinned.filter(|_| mode == Mode::AgainstPinned) {
            // Twins first and in the rows' order, so that they lie on the diagonal.
            Some(pinned) => {
                let all = rows
                    .iter()
                    .filter_map(|&state| twins[state as usize])
                    .chain(0..pinned.states.len());
                all.map(|state| state as u32)
                    .collect::<indexmap::IndexSet<_, rustc_hash::FxBuildHasher>>()
                    .into_iter()
                    .collect()
            }
            None => rows.clone(),
        };
        let mut cells = Cells {
            entry: entry.clone(),
            clustering,
            settings,
            mode,
            arrangement,
            rows,
            columns,
            twins,
            top: 1.0,
        };
        if self.view.fitted {
            cells.top = held.map_or_else(|| cells.fitted_top(), |old| old.top);
        }
        self.cells = Some(Rc::new(cells));
    }

    /// The states whose rows matter in a drag: the pair, and above all the one that is changed.
    fn watched(&self) -> impl Iterator<Item = usize> {
        let changed = self.drag.as_ref().and_then(Drag::state);
        self.work.pair.into_iter().flat_map(<[usize; 2]>::from).chain(changed)
    }
}
