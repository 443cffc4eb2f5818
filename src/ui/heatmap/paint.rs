//! Paints the cells on a canvas. This runs at every step of a drag, so it touches little.

use std::ops::Range;

use gloo::utils::window;
use wasm_bindgen::{Clamped, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::frame::Frame;
use crate::drawing::palette::{self, Rgb};
use crate::model::Point;
use crate::ui::browser::dom;
use crate::ui::state::{Cells, Mode};
use crate::ui::wording;

const FONT: &str = "Inter, system-ui, sans-serif";
/// The least size of a cell that has a sign in it, two digits, and three.
const SIGNS_FROM: f64 = 13.0;
const SHORT_VALUES_FROM: f64 = 21.0;
const VALUES_FROM: f64 = 31.0;

/// The colours of a scale, looked up and not computed for each cell.
pub struct Colours {
    table: Vec<Rgb>,
    low: f64,
    top: f64,
}

impl Colours {
    pub fn of(cells: &Cells) -> Self {
        let is_change = cells.mode == Mode::Change;
        let colour = |share: f64| {
            if is_change { palette::change(2.0 * share - 1.0) } else { palette::heat(share) }
        };
        let table = (0..=256).map(|step| colour(f64::from(step) / 256.0)).collect();
        Self { table, low: if is_change { -cells.top } else { 0.0 }, top: cells.top }
    }

    #[inline]
    pub fn get(&self, value: f64) -> Rgb {
        let step = ((value - self.low) / (self.top - self.low) * 256.0 + 0.5) as usize;
        if value == 0.0 { palette::BISIMILAR } else { self.table[step.min(256)] }
    }
}

#[derive(Clone, Default)]
struct Square {
    /// With the text that stands for it, if it is rough.
    value: Option<(f64, Option<String>)>,
    look: (Option<Rgb>, String),
}

/// A canvas that is set up for one frame, order and scale.
pub struct Painter {
    pen: CanvasRenderingContext2d,
    frame: Frame,
    colours: Colours,
    density: f64,
    /// What each cell in view was last painted as, where cells are large enough to be written in.
    painted: Vec<Square>,
    /// Where small cells are painted first, if a zoom cuts those at the edge.
    sketch: Option<(HtmlCanvasElement, CanvasRenderingContext2d)>,
}

fn sized(canvas: &HtmlCanvasElement, size: Point) -> Result<CanvasRenderingContext2d, JsValue> {
    canvas.set_width(size.x.round() as u32);
    canvas.set_height(size.y.round() as u32);
    dom::pen(canvas)
}

/// One pixel for each cell in view; or one cell for each pixel, where there are more cells.
fn resolution(frame: &Frame, density: f64) -> Point {
    let ((rows, columns), most) = (frame.seen(), frame.size * density);
    Point::new((columns.len() as f64).min(most.x.ceil()), (rows.len() as f64).min(most.y.ceil()))
}

/// `count` of the positions in a range, evenly spread, as states.
fn sampled(states: &[u32], range: &Range<usize>, count: f64) -> Vec<usize> {
    let at = |step: u64| range.start + (step * range.len() as u64 / count as u64) as usize;
    (0..count as u64).map(|step| states[at(step)] as usize).collect()
}

impl Painter {
    /// Puts the canvas over the frame's box.
    pub fn new(canvas: &HtmlCanvasElement, frame: Frame, cells: &Cells) -> Result<Self, JsValue> {
        let (Frame { corner, size, .. }, density) = (frame, window().device_pixel_ratio());
        let place = [("left", corner.x), ("top", corner.y), ("width", size.x), ("height", size.y)];
        for (property, length) in place {
            canvas.style().set_property(property, &format!("{length}px"))?;
        }
        let (is_small, coarse) = (frame.camera.scale < SIGNS_FROM, resolution(&frame, density));
        // The browser stretches a coarse canvas for nothing, off the page's thread.
        let pen =
            sized(canvas, if is_small && !frame.is_zoomed() { coarse } else { size * density })?;
        let mut sketch = None;
        if is_small && frame.is_zoomed() {
            let small = dom::create("canvas")?;
            sketch = Some(sized(&small, coarse)?).map(|pen| (small, pen));
        }
        let font = (frame.camera.scale / 3.6).clamp(9.0, 14.0).round() * density;
        pen.set_font(&format!("{font}px {FONT}"));
        pen.set_text_align("center");
        pen.set_text_baseline("middle");
        pen.set_image_smoothing_enabled(false);
        Ok(Self { pen, frame, colours: Colours::of(cells), density, painted: Vec::new(), sketch })
    }

    pub fn paint(&mut self, cells: &Cells) -> Result<(), JsValue> {
        if self.frame.camera.scale < SIGNS_FROM { self.pixels(cells) } else { self.squares(cells) }
    }

    /// A cell's top left corner on the canvas.
    fn corner(&self, row: usize, column: usize) -> Point {
        let at = self.frame.camera.to_screen(Point::new(column as f64, row as f64));
        (at * self.density).settled()
    }

    fn pixels(&self, cells: &Cells) -> Result<(), JsValue> {
        let ((rows, columns), size) = (self.frame.seen(), resolution(&self.frame, self.density));
        let down = sampled(&cells.rows, &rows, size.y);
        let across = sampled(&cells.columns, &columns, size.x);
        let mut pixels = vec![0; 4 * down.len() * across.len()];
        for (line, &s) in pixels.chunks_exact_mut(4 * across.len().max(1)).zip(&down) {
            for (column, &t) in across.iter().enumerate() {
                let value = cells.value(s, t);
                if !value.is_nan() {
                    let ([red, green, blue], at) = (self.colours.get(value), 4 * column);
                    (line[at], line[at + 1], line[at + 2], line[at + 3]) = (red, green, blue, 255);
                }
            }
        }
        let image = ImageData::new_with_u8_clamped_array(Clamped(&pixels), across.len() as u32)?;
        let Some((small, pen)) = &self.sketch else {
            return self.pen.put_image_data(&image, 0.0, 0.0);
        };
        pen.put_image_data(&image, 0.0, 0.0)?;
        let start = self.corner(rows.start, columns.start);
        let Point { x, y } = self.corner(rows.end, columns.end) - start;
        self.pen.clear_rect(start.x, start.y, x, y);
        self.pen.draw_image_with_html_canvas_element_and_dw_and_dh(small, start.x, start.y, x, y)
    }

    /// Paints only the cells that look different.
    fn squares(&mut self, cells: &Cells) -> Result<(), JsValue> {
        let (rows, columns) = self.frame.seen();
        self.painted.resize(rows.len() * columns.len(), Default::default());
        let all = rows.flat_map(|row| columns.clone().map(move |column| (row, column)));
        for (at, (row, column)) in all.enumerate() {
            let (s, t) = (cells.rows[row] as usize, cells.columns[column] as usize);
            let value = cells.value(s, t);
            let rough = cells.interval(s, t).and_then(wording::if_rough);
            let shown = Some((value, rough.clone()));
            if std::mem::replace(&mut self.painted[at].value, shown.clone()) == shown {
                continue;
            }
            let colour = (!value.is_nan()).then(|| self.colours.get(value));
            let look = (colour, self.text(value, rough, s != t && cells.mode == Mode::Current));
            if look == self.painted[at].look {
                continue;
            }
            let start = self.corner(row, column);
            let size = self.corner(row + 1, column + 1) - start;
            match colour {
                Some(colour) => {
                    self.pen.set_fill_style_str(&palette::hex(colour));
                    self.pen.fill_rect(start.x, start.y, size.x, size.y);
                }
                None => self.pen.clear_rect(start.x, start.y, size.x, size.y),
            }
            if let Some(colour) = colour.filter(|_| !look.1.is_empty()) {
                let Point { x, y } = start + size * 0.5;
                self.pen.set_fill_style_str(palette::ink_on(colour));
                self.pen.fill_text_with_max_width(&look.1, x, y + 0.5, size.x - 2.0)?;
            }
            self.painted[at].look = look;
        }
        Ok(())
    }

    fn text(&self, value: f64, rough: Option<String>, may_be_bisimilar: bool) -> String {
        let size = self.frame.camera.scale;
        if let Some(rough) = rough {
            return if size >= VALUES_FROM { rough } else { "?".to_owned() };
        }
        match value {
            0.0 if may_be_bisimilar => "≡".to_owned(),
            _ if value.is_nan() || size < SHORT_VALUES_FROM => String::new(),
            _ if size >= VALUES_FROM => palette::cell_text(value),
            0.0 | 1.0 => value.to_string(),
            // Two digits would round these to an end of the scale.
            _ if !(0.005..0.995).contains(&value.abs()) => String::new(),
            _ => format!("{value:.2}").replacen("0.", ".", 1),
        }
    }
}
