//! What the page wants to know, and what the worker has said so far.

use std::mem::discriminant;
use std::rc::Rc;

use super::{Mode, Notice, Order, Page, Pane, Tab, Work};
use crate::error::Result;
use crate::model::Model;
use crate::ui::wording;
use crate::worker::protocol::{Answer, Dendrogram, Distances, Interval, Method, Pair, Question};

/// A question, and the work that it is about.
#[derive(Clone)]
pub struct Ticket {
    pub question: Question,
    pub revision: u64,
    pub work: Work,
}

pub struct Entry {
    pub ticket: Ticket,
    pub answer: Result<Answer>,
    pub milliseconds: f64,
}

impl Entry {
    /// The model that the answer's state numbers refer to.
    pub fn model(&self) -> &Model {
        match &self.answer {
            Ok(
                Answer::Distances(_, Some(rebuilt))
                | Answer::TooLarge { rebuilt: Some(rebuilt), .. },
            ) => rebuilt,
            _ => &self.ticket.work.model,
        }
    }

    pub fn distances(&self) -> Option<&Distances> {
        match &self.answer {
            Ok(Answer::Distances(distances, _)) => Some(distances),
            _ => None,
        }
    }

    pub fn dendrogram(&self) -> Option<&Dendrogram> {
        match &self.answer {
            Ok(Answer::Dendrogram(dendrogram)) => Some(dendrogram),
            _ => None,
        }
    }

    /// The two models side by side, and the pinned one alone.
    pub fn comparison(&self) -> Option<(&Distances, &Distances, &Model)> {
        match (&self.answer, &self.ticket.work.pinned) {
            (Ok(Answer::Comparison(together, alone, _)), Some(pinned)) => {
                Some((together, alone, pinned))
            }
            _ => None,
        }
    }
}

/// The last answer to each kind of question. Older ones stay on show until newer ones come.
#[derive(Clone, Default)]
pub struct Answers(Vec<Rc<Entry>>);

impl Answers {
    /// The last answer to any question of this kind.
    pub fn last(&self, kind: &Question) -> Option<&Rc<Entry>> {
        self.0.iter().find(|entry| discriminant(&entry.ticket.question) == discriminant(kind))
    }

    pub(super) fn all(&self) -> &[Rc<Entry>] {
        &self.0
    }

    pub fn forget_errors(&mut self) {
        self.0.retain(|entry| entry.answer.is_ok());
    }

    fn put(&mut self, entry: Entry) {
        self.0.retain(|old| {
            discriminant(&old.ticket.question) != discriminant(&entry.ticket.question)
        });
        self.0.push(Rc::new(entry));
    }
}

pub const ALL_PAIRS: Question = Question::Distances { rebuild: false };

impl Page {
    pub fn ticket(&self, question: Question) -> Ticket {
        Ticket { question, revision: self.revision, work: self.work.clone() }
    }

    pub fn is_current(&self, entry: &Entry) -> bool {
        entry.ticket.revision == self.revision
    }

    /// The last answer of this kind, if its state numbers still mean the same states.
    pub fn fitting(&self, kind: &Question) -> Option<&Rc<Entry>> {
        self.answers.last(kind).filter(|entry| {
            let (then, now) = (entry.model(), self.model());
            let same_names = || {
                then.states
                    .iter()
                    .zip(&now.states)
                    .all(|(a, b)| std::sync::Arc::ptr_eq(a, b) || a.name == b.name)
            };
            entry.ticket.work.lineage == self.work.lineage
                && then.states.len() == now.states.len()
                && (self.is_current(entry) || same_names())
        })
    }

    /// The last answer to just this question, for this edit or an earlier one.
    pub fn answer_to(&self, question: &Question) -> Option<&Rc<Entry>> {
        self.fitting(question).filter(|entry| entry.ticket.question == *question)
    }

    pub fn solved(&self) -> Option<&Rc<Entry>> {
        self.answers.last(&ALL_PAIRS).filter(|entry| entry.ticket.work.lineage == self.work.lineage)
    }

    pub fn distances(&self) -> Option<&Distances> {
        self.fitting(&ALL_PAIRS)?.distances()
    }

    fn is_too_large(&self) -> bool {
        self.solved().is_some_and(|entry| matches!(entry.answer, Ok(Answer::TooLarge { .. })))
    }

    /// The question for the selected pair, where all pairs do not give its distance.
    pub fn pair_question(&self) -> Option<Question> {
        let on_the_fly = self.settings.method == Method::OnTheFly;
        let number = |name: &str| self.model().state(name).ok();
        let known = self
            .known
            .iter()
            .filter(|_| on_the_fly)
            .filter_map(|(s, t, value)| Some((number(s)?, number(t)?, *value)));
        self.work
            .pair
            .filter(|_| on_the_fly || self.is_too_large())
            .map(|pair| Question::Pair(pair, known.collect()))
    }

    pub fn condition_question(&self) -> Option<Question> {
        let typed = self.view.condition.trim();
        (!typed.is_empty()).then(|| Question::Where(typed.to_owned()))
    }

    /// The selected pair's distance, and whether it belongs to the current edit.
    pub fn pair_distance(&self) -> Option<(Interval, bool)> {
        let (s, t) = self.work.pair?;
        let entry = match self.pair_question() {
            Some(question) => self.answer_to(&question)?,
            None => self.fitting(&ALL_PAIRS)?,
        };
        let interval = match &entry.answer {
            Ok(Answer::Pair(found)) => found.pairs[0],
            _ => entry.distances()?.interval(s, t),
        };
        Some((interval, self.is_current(entry)))
    }

    /// What to write in place of a distance that is only roughly known.
    pub fn rough_distance(&self, (s, t): Pair) -> Option<String> {
        wording::if_rough(self.distances()?.interval(s, t))
    }

    pub fn awaits_pair_distance(&self) -> bool {
        self.work.pair.is_some() && self.pair_distance().is_none_or(|(_, is_current)| !is_current)
    }

    /// Each state's distance from the pinned state of the same name.
    pub fn drift(&self) -> Option<Vec<Option<f64>>> {
        let entry = self
            .fitting(&Question::Comparison)
            .filter(|entry| entry.ticket.work.has_pin_of(&self.work))?;
        let (together, _, pinned) = entry.comparison()?;
        let twins = super::cells::twins(self.model(), pinned).into_iter().enumerate();
        Some(
            twins
                .map(|(state, twin)| {
                    twin.map(|twin| together.get(state, self.model().states.len() + twin))
                })
                .collect(),
        )
    }

    /// The questions without a current answer, the most urgent first.
    pub fn wanted(&self) -> Vec<Question> {
        if self.is_typing {
            return Vec::new();
        }
        if let Some(build) = self.build_question() {
            return vec![build];
        }
        let mut wanted = vec![Question::Distances { rebuild: self.work.unbuilt }];
        if !self.work.unbuilt {
            wanted.extend(self.pair_question());
            let view = &self.view;
            let is_compared =
                view.pane == Pane::Graph || view.tab == Tab::Compare || view.mode != Mode::Current;
            wanted.extend(
                (is_compared && self.work.pinned.is_some()).then_some(Question::Comparison),
            );
            wanted.extend(self.wanted_by_panels(self.work.pair));
        }
        let is_answered = |question: &Question| {
            let same = |entry: &Entry| {
                entry.ticket.question == *question || matches!(question, Question::Distances { .. })
            };
            self.answers.last(question).is_some_and(|entry| self.is_current(entry) && same(entry))
        };
        wanted.retain(|question| !is_answered(question));
        wanted
    }

    /// Only what is on show asks.
    fn wanted_by_panels(&self, pair: Option<Pair>) -> Vec<Question> {
        let (view, all_pairs) =
            (&self.view, !self.is_too_large() && !self.model().states.is_empty());
        let clustered = view.order == Order::Cluster && self.drag.is_none();
        let mut wanted = Vec::from_iter((clustered && all_pairs).then_some(Question::Dendrogram));
        match (view.tab, pair) {
            (Tab::Why, Some(pair)) => wanted.push(Question::Explain(pair)),
            (Tab::Sweep, Some(pair)) => wanted.extend(self.wanted_by_sweep(pair)),
            (Tab::Labels, _) => wanted.splice(..0, self.condition_question()).for_each(drop),
            _ => wanted.extend(self.wanted_over_time(all_pairs)),
        }
        wanted.extend(pair.filter(|_| view.advanced && all_pairs).map(Question::Bounds));
        wanted
    }

    pub(super) fn receive(&mut self, entry: Entry) {
        if matches!(entry.answer, Ok(Answer::Built(_))) {
            return self.adopt_text(entry);
        }
        if entry.ticket.question == (Question::Distances { rebuild: true }) {
            match &entry.answer {
                Ok(_) if self.is_current(&entry) => self.adopt_built(entry.model().clone()),
                Ok(_) => {}
                Err(error) => {
                    self.notice = Some(Notice::from(error));
                    if self.is_current(&entry) {
                        self.refuse_unbuilt();
                    }
                    return;
                }
            }
        }
        match (&entry.ticket.question, &entry.answer) {
            // The whole answer takes the place of the part.
            (Question::InFull(question), Ok(_)) => {
                let ticket = Ticket { question: Question::clone(question), ..entry.ticket };
                self.answers.put(Entry { ticket, ..entry });
            }
            _ => self.answers.put(entry),
        }
        self.settle_pair();
    }
}
