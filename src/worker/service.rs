//! Answers questions about the page's model. It knows nothing of the browser.

use super::own_formats::open_our_own;
use super::protocol::{Answer, Changes, Dendrogram, DistanceForm, Export, File, Question};
use super::reducing::Workshop;
use super::tables;
use super::watching::Watcher;
use crate::analysis::{Breakdown, disagreements, side_by_side};
use crate::drawing::layout;
use crate::engine::{Classes, Distances, Settings, Solver};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::export::{heatmap, matrix::Matrix};
use crate::formats::{Format, Reader, json, prism};
use crate::lean::{self, late};
use crate::limits;
use crate::model::Model;
use crate::model::number::shortest;
use crate::pace::Pace;

const SWEEP_POINTS: usize = 61;
const PLOTTED_STEPS: usize = 40;

/// Each solver follows one chain through the edits, and keeps its couplings.
#[derive(Default)]
pub struct Service {
    model: Model,
    pinned: Option<Model>,
    settings: Settings,
    solver: Solver,
    beside_pinned: Solver,
    pinned_alone: Option<Distances>,
    workshop: Workshop,
    watcher: Watcher,
}

impl Service {
    pub fn update(&mut self, changes: Changes, settings: Settings) {
        if changes.model.is_some() || settings != self.settings {
            self.workshop.forget();
        }
        if changes.model.is_some() || changes.pinned.is_some() || settings != self.settings {
            self.watcher.forget();
        }
        if let Some(patch) = changes.model {
            self.model = patch.apply(&self.model);
        }
        if let Some(pinned) = changes.pinned {
            (self.pinned, self.pinned_alone, self.beside_pinned) =
                (pinned, None, Solver::default());
        }
        if settings != self.settings {
            (self.settings, self.pinned_alone, self.solver) = (settings, None, Solver::default());
        }
        self.solver.settings = self.settings.clone();
        self.solver.max_classes = Some(limits::PAGE_CLASSES);
        self.beside_pinned.settings = self.helper().settings;
        self.beside_pinned.max_classes = Some(limits::PAGE_CLASSES);
    }

    /// For the analyses, which want the quickest method whichever is on show.
    fn helper(&self) -> Solver {
        let mut solver = Solver::new(self.settings.automatic());
        solver.max_classes = Some(limits::PAGE_CLASSES);
        solver
    }

    pub async fn answer(&mut self, question: Question, pace: &Pace) -> Result<Answer> {
        let (model, mut helper) = (&self.model, self.helper());
        Ok(match question {
            Question::Distances { rebuild } => return self.distances(rebuild, pace).await,
            Question::Comparison => return late(self.comparison(pace))?.await,
            Question::Open { files, constants, purpose } => match open_our_own(&files, purpose) {
                Some(opened) => Answer::Opened(opened),
                None => return late(open(&files, &constants, pace))?.await,
            },
            Question::Table { files, options, is_accepted, .. } => {
                lean::refuse()?;
                tables::reread(&files, options, is_accepted)?
            }
            Question::Export(export) => late(self.export(export, pace))?.await?,
            Question::Build(text) => {
                let mut built = late(prism::revise(model, &text, pace))?.await?;
                layout::place_missing(&mut built);
                Answer::Built(built)
            }
            Question::Influence => Answer::Influence(late(helper.influences(model, pace))?.await?),
            Question::Pair(pair, known) => {
                Answer::Pair(helper.pairs_paced(&model.chain(), &[pair], &known, pace).await?)
            }
            Question::Dendrogram => Answer::Dendrogram(Dendrogram::new(
                &self.solver.all_pairs_paced(&model.chain(), pace).await?,
            )),
            Question::Explain((s, t)) => {
                let mut found = late(self.solver.explain_paced(model, s, t, pace))?.await?;
                let breakdown = late(Breakdown::of(model, &found, pace))?.await?;
                found.causes = breakdown.leading().iter().map(|group| group.cause).collect();
                Answer::Explanation(found, breakdown)
            }
            Question::Sweep(pair, parameter) => Answer::Sweep(
                late(self.solver.fork().sweep_curve(model, pair, &parameter, SWEEP_POINTS, pace))?
                    .await?,
            ),
            Question::Sensitivities(pair) => Answer::Sensitivities(
                late(self.solver.sensitivities_paced(model, pair, pace))?.await?,
            ),
            Question::Observe(..)
            | Question::Reduce(..)
            | Question::Merges
            | Question::ReductionCurve => return self.in_time(question, false, pace).await,
            Question::InFull(question) => return self.in_time(*question, true, pace).await,
            Question::Bounds(pair) => {
                helper.settings.steps = Some(self.settings.steps.unwrap_or(PLOTTED_STEPS));
                Answer::Bounds(
                    late(helper.bounds_by_step_paced(&model.chain(), pair, pace))?.await?,
                )
            }
            Question::Where(what) => Answer::States(late(async { model.define(&what) })?.await?.1),
            Question::Layout => Answer::Layout(layout::positions(model)),
        })
    }

    /// For the panels Over time and Reduce. Unless `is_awaited`, a slow part is left out.
    async fn in_time(
        &mut self,
        question: Question,
        is_awaited: bool,
        pace: &Pace,
    ) -> Result<Answer> {
        let (mut helper, model, workshop) = (self.helper(), &self.model, &mut self.workshop);
        let is_warm = helper.settings == self.solver.settings;
        let solver = if is_warm { &mut self.solver } else { &mut helper };
        Ok(match question {
            Question::Observe(subject, focus) => {
                let models = (model, self.pinned.as_ref());
                let watched = self.watcher.watch(solver, models, subject, is_awaited, pace).await?;
                Answer::Sight(Box::new(watched.sight(model, &focus)))
            }
            Question::Reduce(cut, focus) => Answer::Reduced(Box::new(
                late(workshop.reduce(solver, model, (cut, &focus), is_awaited, pace))?.await?,
            )),
            Question::Merges => {
                Answer::Dendrogram(late(workshop.merges(solver, model, pace))?.await?)
            }
            _ => Answer::ReductionCurve(late(workshop.curve(solver, model, pace))?.await?),
        })
    }

    async fn distances(&mut self, rebuild: bool, pace: &Pace) -> Result<Answer> {
        let mut rebuilt = None;
        if rebuild {
            let built = late(prism::rebuild(&self.model, &Reader::new(), pace))?.await?;
            layout::place_missing(rebuilt.insert(built));
        }
        let chain = rebuilt.as_ref().unwrap_or(&self.model).chain();
        match self.solver.all_pairs_paced(&chain, pace).await {
            Ok(distances) => Ok(Answer::Distances(distances, rebuilt)),
            Err(error) if rebuild || error.kind() == ErrorKind::Limit => {
                let classes = Classes::find(&chain, pace).await.count();
                Ok(Answer::TooLarge { cause: error.to_string(), classes, rebuilt })
            }
            Err(error) => Err(error),
        }
    }

    async fn comparison(&mut self, pace: &Pace) -> Result<Answer> {
        let pinned = self.pinned.as_ref().ok_or_else(|| Error::new("no model is pinned"))?;
        let together =
            self.beside_pinned.all_pairs_paced(&side_by_side(&self.model, pinned)?, pace).await?;
        let alone = match &self.pinned_alone {
            Some(alone) => alone.clone(),
            None => self.helper().all_pairs_paced(&pinned.chain(), pace).await?,
        };
        self.pinned_alone = Some(alone.clone());
        Ok(Answer::Comparison(together, alone, disagreements(&self.model, pinned)?))
    }

    async fn export(&mut self, export: Export, pace: &Pace) -> Result<Answer> {
        match export {
            Export::Model(format) => write_model(&self.model, format),
            Export::Reduced(target, format) => {
                let mut helper = self.helper();
                let reduction = self.workshop.merge(&mut helper, &self.model, target, pace).await?;
                write_model(&reduction.model, format)
            }
            Export::Curves(subject, focus) => {
                let (mut helper, models) = (self.helper(), (&self.model, self.pinned.as_ref()));
                let watched =
                    self.watcher.watch(&mut helper, models, subject, focus.is_some(), pace);
                watched.await?.file(&self.model, focus.as_ref()).map(one_file)
            }
            Export::Distances { form, order, top } => {
                limits::check_drawn(self.model.state_count())?;
                let distances = self.solver.all_pairs_paced(&self.model.chain(), pace).await?;
                write_distances(&self.model, &distances, form, &order, top).map(one_file)
            }
        }
    }
}

fn one_file((extension, text): (&str, String)) -> Answer {
    Answer::Files(vec![(extension.to_owned(), text.into())], Vec::new())
}

fn write_model(model: &Model, format: Format) -> Result<Answer> {
    let files = model.export_bytes(format)?.into_iter();
    let files = files.map(|(extension, bytes)| (extension.to_owned(), bytes));
    Ok(Answer::Files(files.collect(), model.export_notes(format)))
}

async fn open(files: &[File], constants: &[(String, String)], pace: &Pace) -> Result<Answer> {
    if let Some(preview) = tables::preview(files) {
        return preview;
    }
    let files: Vec<(&str, &[u8])> = files.iter().map(|file| (&*file.name, &*file.bytes)).collect();
    let reader =
        constants.iter().fold(Reader::new(), |reader, (name, value)| reader.constant(name, value));
    match reader.parse_paced(&files, pace).await {
        Ok(mut opened) => {
            layout::place_missing(&mut opened.model);
            Ok(Answer::Opened(opened))
        }
        Err(error) => {
            let open =
                if constants.is_empty() { Reader::open_constants(&files) } else { Vec::new() };
            if open.is_empty() { Err(error) } else { Ok(Answer::NeedsConstants(open)) }
        }
    }
}

fn write_distances(
    model: &Model,
    distances: &Distances,
    form: DistanceForm,
    order: &[u32],
    top: f64,
) -> Result<(&'static str, String)> {
    // Scripts expect the model's own order in the data formats.
    let arranged = order.len() == model.state_count()
        && !matches!(form, DistanceForm::Csv | DistanceForm::Json);
    let state = |at: usize| if arranged { order[at] as usize } else { at };
    let value = |row, column| distances.get(state(row), state(column));
    let matrix = Matrix::square(
        (0..model.state_count()).map(|at| model.states[state(at)].name.as_str()).collect(),
        &value,
    );
    let picture = || {
        heatmap::svg(
            &matrix,
            top,
            &format!("Bisimilarity distance at {}", model.measure_in_words()),
        )
    };
    let mut out = Vec::new();
    let (extension, written) = match form {
        DistanceForm::Svg => return Ok(("svg", picture()?)),
        DistanceForm::Png => return Ok(("png", picture()?)),
        DistanceForm::Csv => ("csv", matrix.write_csv(&mut out)),
        DistanceForm::Latex => ("tex", matrix.write_latex(&mut out)),
        DistanceForm::Json => (
            "json",
            matrix.write_json(
                &mut out,
                json::Object::new().put("error_bound", shortest(distances.error_bound())),
            ),
        ),
    };
    written.map_err(|cause| Error::new(cause.to_string()))?;
    Ok((extension, String::from_utf8_lossy(&out).into_owned()))
}
