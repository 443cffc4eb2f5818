//! The things that a part of the page can show, and which of them an action has changed.

use std::ops::BitOr;
use std::rc::Rc;

use super::{Entry, Page};

/// A set of the constants below, joined by `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shows(u16);

impl Shows {
    /// The model, the pinned one and the history. A gesture changes it once, at its end.
    pub const MODEL: Self = Self(1);
    /// The same at every step of a gesture, and which number is held.
    pub const LIVE_MODEL: Self = Self(1 << 1);
    /// The answers that give distances, and the heatmap's cells. A gesture changes them at its end.
    pub const DISTANCES: Self = Self(1 << 2);
    /// The same at every answer, and whether they are current.
    pub const LIVE_DISTANCES: Self = Self(1 << 3);
    /// All other answers, and whether they are current.
    pub const FINDINGS: Self = Self(1 << 4);
    pub const PAIR: Self = Self(1 << 5);
    pub const SELECTION: Self = Self(1 << 6);
    pub const HOVER: Self = Self(1 << 7);
    /// `Page::view`, and the solver's settings.
    pub const VIEW: Self = Self(1 << 8);
    /// `LIVE_DISTANCES` for a part that does not show whether they are current, and so half as often.
    pub const NEW_DISTANCES: Self = Self(1 << 9);
    pub const NOTICE: Self = Self(1 << 10);
    /// What most panels need: all but the pointer's place and the steps of a gesture.
    pub const PANEL: Self =
        Self(Self::MODEL.0 | Self::DISTANCES.0 | Self::FINDINGS.0 | Self::PAIR.0 | Self::VIEW.0);

    pub fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Shows {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Page {
    pub fn is_in_gesture(&self) -> bool {
        self.drag.is_some() || self.history.before_gesture.is_some()
    }

    pub fn changes_since(&self, old: &Self) -> Shows {
        // No `..`, so that a new field does not compile until it is counted here.
        let Self {
            work,
            history,
            revision: _,
            answers: _,
            cells,
            guessed: _,
            is_typing: _,
            selection,
            hover,
            view,
            settings,
            known,
            drag,
            // The root draws this itself.
            prompt: _,
            notice,
            fits,
            // This changes only with the model.
            is_large: _,
        } = self;
        let model = !Rc::ptr_eq(&work.model, &old.work.model)
            || !work.has_pin_of(&old.work)
            || work.unbuilt != old.work.unbuilt
            || (history.can_undo(), history.can_redo())
                != (old.history.can_undo(), old.history.can_redo());
        let distances = !self.answers_of(true).eq(old.answers_of(true))
            || cells.as_ref().map(Rc::as_ptr) != old.cells.as_ref().map(Rc::as_ptr);
        let entries =
            |page: &Self| page.answers_of(true).map(|answer| answer.0).collect::<Vec<_>>();
        let grip = drag.is_some() != old.drag.is_some();
        // State numbers that were drawn must never outlive their states.
        let renumbered = (work.lineage, work.model.states.len())
            != (old.work.lineage, old.work.model.states.len());
        let settled = |has_changed: bool| {
            renumbered || !self.is_in_gesture() && (has_changed || old.is_in_gesture())
        };
        let changes = [
            (Shows::MODEL, settled(model)),
            (Shows::LIVE_MODEL, model || grip),
            (Shows::DISTANCES, settled(distances)),
            (Shows::LIVE_DISTANCES, distances || grip || renumbered),
            (
                Shows::NEW_DISTANCES,
                distances && entries(self) != entries(old) || grip || renumbered,
            ),
            (Shows::FINDINGS, !self.answers_of(false).eq(old.answers_of(false))),
            (Shows::PAIR, work.pair != old.work.pair),
            (Shows::SELECTION, *selection != old.selection),
            (Shows::HOVER, *hover != old.hover),
            (Shows::NOTICE, *notice != old.notice),
            (
                Shows::VIEW,
                (view, settings, known, fits) != (&old.view, &old.settings, &old.known, &old.fits),
            ),
        ];
        changes.into_iter().filter(|change| change.1).fold(Shows(0), |all, change| all | change.0)
    }

    /// Each answer that gives distances, or each that does not, and whether it is current.
    fn answers_of(&self, distances: bool) -> impl Iterator<Item = (*const Entry, bool)> {
        let entries = self.answers.all().iter();
        entries
            .filter(move |entry| entry.ticket.question.gives_distances() == distances)
            .map(|entry| (Rc::as_ptr(entry), self.is_current(entry)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Parameter, Point};
    use crate::ui::state::Action;
    use crate::ui::state::tests::{drag_by, opened, solved};

    fn changes(page: &mut Page, action: Action) -> Shows {
        let old = page.clone();
        page.apply(action);
        page.changes_since(&old)
    }

    #[test]
    fn a_step_of_a_drag_leaves_the_panels_alone_until_it_ends_or_is_taken_back() {
        for end in [Action::Finish, Action::Abort] {
            let mut page = opened(0);
            page.apply(solved(&page));
            drag_by(&mut page, Parameter::ExitRate(3), &[30.0]);
            let step = Action::Follow(Point::new(60.0, 0.0), false);
            assert_eq!(changes(&mut page, step), Shows::LIVE_MODEL);
            let answer = solved(&page);
            assert_eq!(changes(&mut page, answer), Shows::LIVE_DISTANCES | Shows::NEW_DISTANCES);
            let ended = changes(&mut page, end);
            assert!(ended.any_of(Shows::MODEL) && ended.any_of(Shows::DISTANCES));
        }
    }

    #[test]
    fn pointing_changes_nothing_else() {
        let mut page = opened(0);
        page.apply(solved(&page));
        assert_eq!(changes(&mut page, Action::Hover(Some((0, 1)))), Shows::HOVER);
        assert_eq!(changes(&mut page, Action::Hover(Some((0, 1)))), Shows::default());
    }
}
