//! The one place where the page's state changes.

use std::rc::Rc;

use super::scrub::{Scale, Scrub, slider_axis};
use super::{Action, Drag, Mode, Notice, Offer, Page, Prompt, Selection, Tab, Target, Work, pairs};
use crate::error::{Error, Result};
use crate::formats::Opened;
use crate::model::edit::Edit;
use crate::model::labels::LabelDistance;
use crate::model::telling::Telling;
use crate::model::{Model, Number, Parameter, Point, Time};

const DETACHED: &str = "\
    The states no longer follow the PRISM text, so it is gone. Undo brings it back.";
const RATES_GONE: &str = "\
    Every state now takes one step at a time, so the exit rates are gone. Undo brings them back.";
const DUPLICATE_OFFSET: Point = Point::new(50.0, 80.0);

impl Page {
    pub fn apply(&mut self, action: Action) {
        if let Err(error) = self.try_apply(action) {
            self.notice = Some(Notice::from(&error));
        }
        self.refresh_cells();
    }

    fn try_apply(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Edit(edit) => self.edit(edit),
            Action::Preview(edit) => self.preview(Some(edit)),
            Action::Finish => self.finish(),
            Action::Abort => self.abort(),
            Action::Undo | Action::Redo if self.history.before_gesture.is_some() => self.abort(),
            Action::Undo => {
                self.history.undo(&self.work).into_iter().for_each(|work| self.travel(work))
            }
            Action::Redo => {
                self.history.redo(&self.work).into_iter().for_each(|work| self.travel(work))
            }
            Action::Grab(parameter, pointer, place) => self.grab(parameter, pointer, place)?,
            Action::Slide(parameter, knob, width) => {
                self.grab(parameter, knob, knob)?;
                if let Some(drag) = &mut self.drag {
                    drag.scrub.slide(slider_axis(&self.work.model, &drag.parameter), width);
                }
            }
            Action::Type(parameter, text) => self.type_number(parameter, &text)?,
            Action::Constant(name, value) => self.set_constant(&name, value),
            Action::Typing => self.is_typing = true,
            Action::Text { lineage, text } => self.set_text(lineage, &text),
            Action::Point(lines) => self.point_to(lines),
            Action::Follow(pointer, fine) => {
                if let Some(drag) = &mut self.drag {
                    let edit = drag
                        .scrub
                        .follow(pointer, fine)
                        .map(|number| Edit::Set(drag.parameter.clone(), number));
                    self.preview(edit);
                }
            }
            Action::Step(parameter, steps, fine) => {
                let value = self.model().number(&parameter)?.value();
                let number = Scale::of(self.model(), &parameter, value).step(value, steps, fine);
                if number.value() != value {
                    self.edit(Edit::Set(parameter, number));
                }
            }
            Action::Ask(target, place, typed) => self.ask(target, place, typed)?,
            Action::Reply(text) => self.reply(text)?,
            Action::Select(selection) => self.select(selection),
            Action::SelectPair(pair) => {
                self.work.pair = Some(pair).filter(|&(s, t)| s.max(t) < self.model().states.len())
            }
            Action::NameInPair(side, name) => {
                let state = self.model().find_state(&name)?;
                let (s, t) = self.work.pair.unwrap_or((state, state));
                self.work.pair = Some(if side == 0 { (state, t) } else { (s, state) });
            }
            Action::ConnectTo(from, name) => {
                self.edit(Edit::Connect { from, to: self.model().find_state(name.trim())? })
            }
            Action::Hover(hover) => self.hover = hover,
            Action::DeleteSelection => self.delete_selection(),
            Action::DuplicateSelection if self.selection.states.is_empty() => {}
            Action::DuplicateSelection => self.edit(Edit::Duplicate {
                states: self.selection.states.clone(),
                offset: DUPLICATE_OFFSET,
            }),
            Action::Open { opened, pristine } => self.open(*opened, pristine),
            Action::Replace(model) => {
                self.commit(Self::with_model(&self.work, *model));
                (self.view.threshold, self.view.choices) = Default::default();
                self.fits += 1;
            }
            Action::Arrange(positions) if positions.len() != self.model().states.len() => {}
            Action::Arrange(positions) => {
                self.edit(Edit::Move(positions.into_iter().enumerate().collect()));
                self.fits += 1;
            }
            Action::Fit => self.fits += 1,
            Action::Pin(pinned) => {
                if pinned.is_some() && self.view.tab != Tab::OverTime {
                    self.view.tab = Tab::Compare;
                }
                self.view.mode = if pinned.is_some() { self.view.mode } else { Mode::Current };
                self.commit(Work { pinned, pristine: false, ..self.work.clone() });
            }
            Action::TellApart(way) => {
                let mut work = Self::with_model(&self.work, self.model().told_apart(way)?);
                if let Some(pinned) = work.pinned.as_mut().filter(|pinned| pinned.is_unlabelled()) {
                    *pinned = Rc::new(pinned.told_apart(way)?);
                }
                self.commit(work);
                if way == Telling::OwnNames {
                    self.view.tab = Tab::Compare;
                }
            }
            Action::View(change) => change(&mut self.view),
            Action::Settings(settings) => {
                settings.check()?;
                (self.settings, self.revision) = (settings, self.revision + 1);
            }
            Action::Known(known) => self.known = known,
            Action::Answered(entry) => self.receive(*entry),
            Action::Retry => self.answers.forget_errors(),
            Action::Notify(notice) => self.notice = notice,
        }
        Ok(())
    }

    /// What was pressed may have been undone before the button was released.
    fn select(&mut self, Selection { mut states, edge }: Selection) {
        let all = &self.work.model.states;
        states.retain(|&state| state < all.len());
        let edge = edge.filter(|&(from, to)| {
            all.get(from).is_some_and(|state| state.transition(to).is_some())
        });
        if let [s, t] = states[..] {
            self.work.pair = Some((s, t));
        }
        self.selection = Selection { states, edge };
    }

    /// `base` with another model. The pair follows its states by name.
    fn with_model(base: &Work, model: Model) -> Work {
        let same_count = model.states.len() == base.model.states.len();
        let follow = |state: usize| {
            if same_count { Some(state) } else { model.state(&base.model.states[state].name).ok() }
        };
        let pair = base.pair.and_then(|(s, t)| follow(s).zip(follow(t)));
        let pair = pair.or_else(|| pairs::first_alike(&model));
        let unbuilt = base.unbuilt && model.source.is_some();
        Work { model: Rc::new(model), pair, pristine: false, unbuilt, ..base.clone() }
    }

    fn edited(&mut self, base: &Work, edit: Edit) -> Option<Work> {
        let (mut unbuilt, mut offer) = (false, None);
        let model = match edit {
            Edit::Set(Parameter::Constant(name), number) => {
                let mut model = Model::clone(&base.model);
                let constants = model.source.iter_mut().flat_map(|source| &mut source.constants);
                for constant in constants.filter(|constant| constant.name == name) {
                    (constant.value, constant.given, unbuilt) = (number.to_string(), true, true);
                }
                Ok(model)
            }
            Edit::Set(Parameter::LabelDistance(ref a, ref b), ref distance) => {
                let entry =
                    LabelDistance { labels: [a.clone(), b.clone()], distance: distance.clone() };
                offer = entry.check().ok().map(|()| Offer::Repair(entry));
                base.model.edited(edit)
            }
            _ => base.model.edited(edit),
        };
        let model =
            model.inspect_err(|error| self.notice = Some(Notice { offer, ..error.into() })).ok()?;
        let detached = base.model.source.is_some() && model.source.is_none();
        self.notice = detached.then(|| Notice::info(DETACHED));
        let work = Self::with_model(base, model);
        Some(Work { unbuilt: unbuilt || work.unbuilt, ..work })
    }

    fn edit(&mut self, edit: Edit) {
        self.finish();
        let count = self.model().states.len();
        let (edge, parameter) = match &edit {
            Edit::Connect { from, to } => (Some((*from, *to)), None),
            Edit::Set(parameter, _) => (None, Some(parameter.clone())),
            _ => (None, None),
        };
        let has_rates = || self.model().states.iter().any(|state| state.has_own_pace());
        let loses_rates = edit == Edit::Time(Time::Discrete) && has_rates();
        let Some(work) = self.edited(&self.work.clone(), edit) else { return };
        if loses_rates {
            self.notice = Some(Notice::info(RATES_GONE));
        }
        if work.model != self.work.model {
            self.commit(work);
        }
        let added: Vec<usize> = (count..self.model().states.len()).collect();
        if edge.is_some() || !added.is_empty() {
            self.selection = Selection { states: added, edge };
        }
        self.view.swept = parameter.or(self.view.swept.take());
    }

    pub(super) fn commit(&mut self, work: Work) {
        self.abort();
        self.history.record(self.work.clone());
        self.show(work);
    }

    pub(super) fn show(&mut self, work: Work) {
        self.revision += u64::from(!work.behaves_like(&self.work));
        if work.lineage != self.work.lineage || work.model.states.len() != self.model().states.len()
        {
            (self.selection, self.hover, self.prompt, self.view.swept) = Default::default();
        }
        self.fits += u32::from(work.lineage != self.work.lineage);
        let before = (work.lineage == self.work.lineage).then(|| self.model().states.len());
        self.work = work;
        // A model that is being drawn, state by state, keeps its view.
        let count = self.model().states.len();
        if before.is_none_or(|before| before.abs_diff(count) > 1) {
            self.suit_view(before);
        }
        if before.is_none() {
            self.choose_pane();
        }
        self.selection.edge = self
            .selection
            .edge
            .filter(|&(from, to)| self.work.model.states[from].transition(to).is_some());
    }

    /// Undo and redo leave the selected pair alone where they can.
    fn travel(&mut self, work: Work) {
        let keeps_pair = work.lineage == self.work.lineage
            && work.model.states.len() == self.model().states.len();
        let kept = match work.model.source.is_some() && self.model().source.is_some() {
            true => self.work.pair_in(&work.model).or(work.pair),
            false => self.work.pair,
        };
        (self.notice, self.is_typing) = (None, false);
        self.show(Work {
            pair: if keeps_pair { kept } else { work.pair },
            pristine: work.pristine && !keeps_pair,
            ..work
        });
    }

    fn preview(&mut self, edit: Option<Edit>) {
        let base = self.history.before_gesture.get_or_insert_with(|| self.work.clone()).clone();
        let base = Work {
            pair: self.work.pair.filter(|&(s, t)| s.max(t) < base.model.states.len()),
            ..base
        };
        let work = match edit {
            Some(Edit::Set(ref parameter, ref number))
                if self.model().number(parameter).as_ref() == Ok(number) =>
            {
                None
            }
            Some(edit) => self.edited(&base, edit),
            None => Some(base),
        };
        work.into_iter().for_each(|work| self.show(work));
    }

    pub(super) fn finish(&mut self) {
        if let Some(before) =
            self.history.before_gesture.take().filter(|before| before.model != self.work.model)
        {
            self.history.record(before);
        }
        if let Some(drag) = self.drag.take().filter(|drag| !drag.scrub.has_moved) {
            if let Some(edge) = drag.parameter.edge() {
                self.select(Selection::of_edge(edge));
            }
            _ = self.ask(Target::Number(drag.parameter), drag.place, None);
        }
    }

    fn abort(&mut self) {
        self.drag = None;
        if let Some(before) = self.history.before_gesture.take() {
            self.show(before);
        }
    }

    fn grab(&mut self, parameter: Parameter, pointer: Point, place: Point) -> Result<()> {
        let number = self.model().number(&parameter)?;
        let scale = Scale::of(self.model(), &parameter, number.value());
        let distance = self.pair_distance().map(|(interval, _)| interval.distance);
        self.view.swept = Some(parameter.clone());
        self.drag =
            Some(Drag { parameter, scrub: Scrub::new(number, scale, pointer), place, distance });
        Ok(())
    }

    fn ask(&mut self, target: Target, place: Point, typed: Option<String>) -> Result<()> {
        let current = match &target {
            Target::Number(parameter) => self.model().number(parameter)?.to_string(),
            Target::Name(state) => self.name(*state).to_owned(),
        };
        self.prompt = Some(Prompt {
            target,
            place,
            selected: typed.is_none(),
            text: typed.unwrap_or(current),
        });
        Ok(())
    }

    fn reply(&mut self, text: Option<String>) -> Result<()> {
        match self.prompt.take().zip(text) {
            Some((prompt, text)) if prompt.selected && text == prompt.text => {}
            Some((Prompt { target: Target::Name(state), .. }, text)) => {
                self.edit(Edit::Rename(state, text.trim().to_owned()))
            }
            Some((Prompt { target: Target::Number(parameter), .. }, text)) => {
                self.type_number(parameter, &text)?
            }
            None => {}
        }
        Ok(())
    }

    fn type_number(&mut self, parameter: Parameter, text: &str) -> Result<()> {
        let about =
            |error: Error| error.about(format!("the {}", self.model().describe(&parameter)));
        let number = Number::parse(text).map_err(about)?;
        self.edit(Edit::Set(parameter, number));
        Ok(())
    }

    fn delete_selection(&mut self) {
        let keep_edge_rates = self.view.edge_rates;
        match self.selection.clone() {
            Selection { edge: Some((from, to)), .. } => {
                self.edit(Edit::Disconnect { from, to, keep_edge_rates })
            }
            Selection { states, .. } if states.is_empty() => {}
            Selection { states, .. } => self.edit(Edit::Remove { states, keep_edge_rates }),
        }
    }

    fn open(&mut self, opened: Opened, pristine: bool) {
        let Opened { model, pair, pinned, mut warnings } = opened;
        if model.is_unlabelled() && !model.has_nothing_to_tell_apart() {
            warnings
                .push("this model has no labels, so only its rates tell states apart".to_owned());
        }
        let (is_first, lineage) = (self.work.lineage == 0, self.history.new_lineage());
        self.guessed = if pair.is_none() { pairs::guess(&model) } else { None };
        let pair = pair.or(self.guessed);
        let work = Work {
            model: Rc::new(model),
            pair,
            pinned: pinned.map(Rc::new),
            lineage,
            pristine,
            unbuilt: false,
        };
        if is_first {
            self.show(work)
        } else {
            self.commit(work)
        }
        (self.view.threshold, self.view.mode, self.known) = Default::default();
        self.view.condition.clear();
        self.start_in_time(pristine);
        let warnings: Vec<String> =
            warnings.iter().map(|warning| super::sentence(warning)).collect();
        self.notice = (!warnings.is_empty()).then(|| Notice::remark(warnings.join(" ")));
    }

    /// Takes the states that the worker built for the current constants.
    pub(super) fn adopt_built(&mut self, model: Model) {
        let (revision, resized) = (self.revision, model.states.len() != self.model().states.len());
        self.show(self.work.rebuilt(model).with_draft_of(&self.work));
        (self.revision, self.fits) = (revision, self.fits + u32::from(resized));
    }

    /// Goes back to the last constants that could be built.
    pub(super) fn refuse_unbuilt(&mut self) {
        let built = self
            .history
            .before_gesture
            .clone()
            .filter(|before| !before.unbuilt)
            .or_else(|| self.history.retract());
        built.into_iter().for_each(|work| self.show(work.with_draft_of(&self.work)));
    }
}
