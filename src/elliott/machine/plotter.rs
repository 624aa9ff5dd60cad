//! The incremental graph plotter, and its picture as SVG.

use crate::elliott::word::Word;
use crate::source::escape;
use rpds::VectorSync;
use std::fmt::Write;
use std::path::Path;

// The bits of a command.
const RIGHT: u32 = 1;
const LEFT: u32 = 2;
const UP: u32 = 4;
const DOWN: u32 = 8;
const RAISE_PEN: u32 = 16;
const LOWER_PEN: u32 = 32;

const STEPS_PER_INCH: f64 = 200.0;

/// The carriage cannot pass this. Programs find the edge of the paper by driving the pen against it.
const LEFT_STOP: i32 = -1400;

/// Blank steps around the drawing.
const MARGIN: i64 = 40;

/// XML parsers limit the length of an attribute, so a long stroke is split.
const MAX_POLYLINE_VERTICES: usize = 1000;

/// In steps from where the pen started. As in SVG, `y` grows downwards.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Point {
    x: i32,
    y: i32,
}

#[derive(Clone, Copy)]
enum Vertex {
    MoveTo(Point),
    LineTo(Point),
}

impl Vertex {
    fn point(self) -> Point {
        let (Self::MoveTo(point) | Self::LineTo(point)) = self;
        point
    }
}

/// Clones share the picture, so cloning takes constant time.
#[derive(Clone, Default)]
pub struct Plotter {
    pen: Point,
    is_pen_down: bool,
    /// The step that the line being drawn repeats. The line's end is recorded only when the pen turns or is raised.
    direction: Option<(i32, i32)>,
    vertices: VectorSync<Vertex>,
    is_truncated: bool,
}

impl Plotter {
    /// Bounds the memory that a picture takes.
    pub const MAX_VERTICES: usize = 1_000_000;

    /// Refuses a file whose extension promises some other format than SVG.
    pub fn check_file_name(path: &Path) -> Result<(), String> {
        match path.extension() {
            Some(extension) if !extension.eq_ignore_ascii_case("svg") => Err(format!(
                "{} must end in .svg, the only format in which a plot is written",
                escape(&path.to_string_lossy())
            )),
            _ => Ok(()),
        }
    }

    /// Whether the pen has touched the paper.
    pub fn has_drawn(&self) -> bool {
        !self.vertices.is_empty()
    }

    /// Whether some drawing was dropped, because the picture had [`MAX_VERTICES`](Self::MAX_VERTICES).
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The picture at its true size, cropped to what was drawn.
    pub fn svg(&self) -> String {
        let (left, width) = self.extent(|point| point.x);
        let (top, height) = self.extent(|point| point.y);
        let [inches_wide, inches_high] = [width, height].map(|steps| steps as f64 / STEPS_PER_INCH);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{inches_wide}in\" height=\"{inches_high}in\" \
             viewBox=\"{left} {top} {width} {height}\">\n\
             <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
             <g fill=\"none\" stroke=\"black\" stroke-width=\"3\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             {}</g>\n</svg>\n",
            self.polylines()
        )
    }

    /// Takes a step, then raises or lowers the pen. Opposite bits cancel.
    #[inline(never)]
    pub(super) fn execute(&mut self, command: Word) {
        let bit = |mask| i32::from(command.bits() & mask != 0);
        let dx = (bit(RIGHT) - bit(LEFT)).max(LEFT_STOP.saturating_sub(self.pen.x));
        let dy = bit(DOWN) - bit(UP);
        if (dx, dy) != (0, 0) {
            self.step(dx, dy);
        }
        match (bit(LOWER_PEN) - bit(RAISE_PEN), self.is_pen_down) {
            (1, false) => {
                (self.is_pen_down, self.direction) = (true, None);
                self.record(Vertex::MoveTo(self.pen));
            }
            (-1, true) => {
                self.is_pen_down = false;
                self.record(Vertex::LineTo(self.pen));
            }
            _ => {}
        }
    }

    fn step(&mut self, dx: i32, dy: i32) {
        let previous = self.direction.replace((dx, dy));
        if self.is_pen_down && previous.is_some_and(|previous| previous != (dx, dy)) {
            self.record(Vertex::LineTo(self.pen));
        }
        self.pen = Point {
            x: self.pen.x.saturating_add(dx),
            y: self.pen.y.saturating_add(dy),
        };
    }

    fn record(&mut self, vertex: Vertex) {
        if self.vertices.len() < Self::MAX_VERTICES {
            self.vertices.push_back_mut(vertex);
        } else {
            self.is_truncated = true;
        }
    }

    /// The recorded vertices, then the end of the line that is still being drawn.
    fn picture(&self) -> impl Iterator<Item = Vertex> {
        let is_drawing = self.is_pen_down && !self.is_truncated;
        let end = is_drawing.then_some(Vertex::LineTo(self.pen));
        self.vertices.iter().copied().chain(end)
    }

    /// The start and length of the picture along one axis, with its margins.
    fn extent(&self, axis: fn(Point) -> i32) -> (i64, i64) {
        let values = || self.picture().map(|vertex| i64::from(axis(vertex.point())));
        let (min, max) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
        (min - MARGIN, max - min + 2 * MARGIN)
    }

    /// A `polyline` element for each stroke.
    fn polylines(&self) -> String {
        let picture: Vec<_> = self.picture().collect();
        let mut text = String::new();
        for stroke in picture.chunk_by(|_, next| matches!(next, Vertex::LineTo(_))) {
            for start in (0..stroke.len() - 1).step_by(MAX_POLYLINE_VERTICES) {
                let mut prefix = "<polyline points=\"";
                // The extra vertex joins this part of the stroke to the next.
                for vertex in stroke[start..].iter().take(MAX_POLYLINE_VERTICES + 1) {
                    let Point { x, y } = vertex.point();
                    let _ = write!(text, "{prefix}{x},{y}");
                    prefix = " ";
                }
                text += "\"/>\n";
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn plot(plotter: &mut Plotter, commands: impl IntoIterator<Item = u32>) {
        for command in commands {
            plotter.execute(Word::new(command));
        }
    }

    fn strokes(plotter: &Plotter) -> Vec<String> {
        let polylines = plotter.polylines();
        let points = polylines.lines().filter_map(|line| line.split('"').nth(1));
        points.map(String::from).collect()
    }

    #[rstest]
    #[case::pen_up(&[1, 4, 16], &[])]
    #[case::a_dot(&[1, 32, 16], &["1,0 1,0"])]
    #[case::straight_steps_are_one_line(&[32, 1, 1, 1], &["0,0 3,0"])]
    #[case::each_direction(&[32, 1, 4, 2, 8, 5, 10, 16], &["0,0 1,0 1,-1 0,-1 0,0 1,-1 0,0"])]
    #[case::two_strokes(&[32, 1, 16, 1, 32, 32, 1], &["0,0 1,0", "2,0 3,0"])]
    #[case::opposite_bits_cancel(&[48, 1, 32, 7, 12, 48, 4], &["1,0 1,-2"])]
    #[case::the_step_comes_before_the_pen(&[33, 17, 1], &["1,0 2,0"])]
    fn commands_make_strokes(#[case] commands: &[u32], #[case] expected: &[&str]) {
        let mut plotter = Plotter::default();
        plot(&mut plotter, commands.iter().copied());
        assert_eq!(strokes(&plotter), expected);
        assert_eq!(plotter.has_drawn(), !expected.is_empty());
    }

    #[test]
    fn the_carriage_stops_at_the_left_edge() {
        let mut plotter = Plotter::default();
        plot(&mut plotter, [LEFT; 3000]);
        plot(&mut plotter, [LOWER_PEN, RIGHT]);
        assert_eq!(strokes(&plotter), ["-1400,0 -1399,0"]);
    }

    #[test]
    fn a_clone_keeps_its_own_picture() {
        let mut plotter = Plotter::default();
        plot(&mut plotter, [LOWER_PEN, RIGHT, UP]);
        let checkpoint = plotter.clone();
        plot(&mut plotter, [UP, LEFT]);
        assert_eq!(strokes(&checkpoint), ["0,0 1,0 1,-1"]);
        assert_eq!(strokes(&plotter), ["0,0 1,0 1,-2 0,-2"]);
    }

    #[test]
    fn an_endless_drawing_is_truncated() {
        let mut plotter = Plotter::default();
        plot(&mut plotter, [LOWER_PEN]);
        let stairs = |steps| [RIGHT, DOWN].into_iter().cycle().take(steps);
        plot(&mut plotter, stairs(Plotter::MAX_VERTICES));
        assert!(!plotter.is_truncated());
        plot(&mut plotter, stairs(10));
        assert!(plotter.is_truncated());
        let strokes = strokes(&plotter);
        assert!(strokes[0].ends_with(" 500,500") && strokes[1].starts_with("500,500 "));
        assert!(strokes.last().unwrap().ends_with(" 500000,499999"));
    }
}
