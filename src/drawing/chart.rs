//! Two runs' probabilities over time, as lines and words at their places.

use super::axis::Axis;
use crate::model::Point;
use crate::model::number::significant;

pub const WIDTH: f64 = 440.0;
pub const HEIGHT: f64 = 204.0;
const LEFT: f64 = 50.0;
const RIGHT: f64 = WIDTH - 18.0;
const TOP: f64 = 38.0;
const BOTTOM: f64 = HEIGHT - 34.0;
/// The key's row, and the length of a sample in it.
const KEY: f64 = 8.0;
const SAMPLE: f64 = 18.0;
/// About the width of a character, and the most of them in a name of the key.
const CHARACTER: f64 = 5.9;
const NAME: usize = 20;
/// Curves that stay above this share of their top get an axis that does not start at 0.
const NARROW: f64 = 0.8;

pub struct Chart {
    /// Of the x axis and of the y axis.
    pub titles: [String; 2],
    pub names: [String; 2],
    /// A time, and the two probabilities. Times ascend.
    pub points: Vec<[f64; 3]>,
    pub is_logarithmic: bool,
    /// Each value holds until the next time.
    pub is_stepped: bool,
    pub widest: Option<[f64; 3]>,
    pub ceiling: Option<f64>,
}

/// What a line shows. Later ones are drawn on top.
#[derive(Clone, Copy)]
pub enum Line {
    /// Within the ceiling of the first curve, where the second has to stay.
    Band,
    Grid,
    First,
    Second,
    Gap,
}

#[derive(Default)]
pub struct Drawing {
    /// Each with its path, as SVG writes one.
    pub lines: Vec<(Line, String)>,
    /// Each with its anchor and place.
    pub words: Vec<(&'static str, Point, String)>,
}

fn clipped(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

fn path(points: impl Iterator<Item = Point>) -> String {
    format!("M{}", points.map(|point| point.to_string()).collect::<Vec<_>>().join(" "))
}

impl Chart {
    fn axes(&self) -> (Axis, Axis) {
        let [first, last] =
            [self.points.first(), self.points.last()].map(|at| at.map_or(0.0, |at| at[0]));
        let values = self.points.iter().flat_map(|point| [point[1], point[2]]);
        let (low, high) = values.fold((1.0_f64, 0.0_f64), |(a, b), at| (a.min(at), b.max(at)));
        let margin = (high - low) / 10.0;
        let y = match low > NARROW * high && margin > 1e-12 {
            true => Axis::linear(low - margin, (high + margin).min(1.0)),
            false => Axis::up_to([(1.05 * high).min(1.0)].into_iter()),
        };
        (
            if self.is_logarithmic {
                Axis::logarithmic(first, last)
            } else {
                Axis::linear(0.0, last)
            },
            y,
        )
    }

    pub fn drawing(&self) -> Drawing {
        let ((x, y), mut drawing) = (self.axes(), Drawing::default());
        let place = |time: f64, value: f64| {
            Point::new(
                LEFT + x.share(time) * (RIGHT - LEFT),
                BOTTOM - y.share(value) * (BOTTOM - TOP),
            )
        };
        let curve = |side: usize, shift: f64| {
            let mut places: Vec<Point> = Vec::new();
            for point in &self.points {
                let next = place(point[0], point[side] + shift);
                let corner = places.last().map(|last| Point::new(next.x, last.y));
                places.extend(corner.filter(|_| self.is_stepped).into_iter().chain([next]));
            }
            places.into_iter()
        };
        if let Some(ceiling) = self.ceiling {
            let outline = curve(1, ceiling).chain(curve(1, -ceiling).rev());
            drawing.lines.push((Line::Band, path(outline) + "Z"));
        }
        let mut grid = String::new();
        for tick in y.ticks() {
            let at = Point::new(LEFT, place(0.0, tick).y);
            grid += &format!("M{at}H{RIGHT}");
            let text = format!("{}%", significant(100.0 * tick, 9));
            drawing.words.push(("end", at - Point::new(6.0, 0.0), text));
        }
        for tick in x.ticks().into_iter().filter(|tick| !self.is_stepped || tick.fract() == 0.0) {
            let at = Point::new(place(tick, 0.0).x, BOTTOM);
            grid += &format!("M{at}v4");
            drawing.words.push(("middle", at + Point::new(0.0, 12.0), significant(tick, 4)));
        }
        let lines = [grid, path(curve(1, 0.0)), path(curve(2, 0.0))];
        drawing.lines.extend([Line::Grid, Line::First, Line::Second].into_iter().zip(lines));
        if let Some([time, first, second]) = self.widest {
            let (from, to) = (place(time, first), place(time, second));
            drawing.lines.push((Line::Gap, gap_mark(from, to)));
        }
        let scale = if self.is_logarithmic { " (logarithmic)" } else { "" };
        let below = Point::new(LEFT.midpoint(RIGHT), HEIGHT - 7.0);
        drawing.words.push(("middle", below, clipped(&self.titles[0], 40) + scale));
        drawing.words.push(("start", Point::new(LEFT, TOP - 11.0), clipped(&self.titles[1], 64)));
        self.add_key(&mut drawing);
        drawing
    }

    fn add_key(&self, drawing: &mut Drawing) {
        let entries = [
            Some((Line::First, self.names[0].as_str())),
            Some((Line::Second, &self.names[1])),
            self.widest.map(|_| (Line::Gap, "largest gap")),
            self.ceiling.map(|_| (Line::Band, "ceiling")),
        ];
        let is_long = self.names.iter().map(|name| name.chars().count()).sum::<usize>() > 30;
        let mut at = Point::new(if is_long { 2.0 } else { LEFT }, KEY);
        for (line, name) in entries.into_iter().flatten() {
            let (rise, name) = (Point::new(0.0, 5.0), clipped(name, NAME));
            let (sample, width) = match line {
                Line::Band => (format!("M{}h10v10h-10Z", at - rise), 10.0),
                Line::Gap => {
                    let middle = at + Point::new(4.0, 0.0);
                    (gap_mark(middle - rise, middle + rise), 8.0)
                }
                _ => (format!("M{at}h{SAMPLE}"), SAMPLE),
            };
            drawing.lines.push((line, sample));
            at.x += width + 4.0;
            let next = at.x + CHARACTER * name.chars().count() as f64 + 8.0;
            drawing.words.push(("start", at, name));
            at.x = next;
        }
    }
}

/// An upright line with a bar at each end.
fn gap_mark(from: Point, to: Point) -> String {
    format!("M{from}m-4,0h8M{from}L{to}m-4,0h8")
}
