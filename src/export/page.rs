//! Where everything goes on the page, in points.

use super::Size;
use super::letters::Typography;
use super::panels::{Grid, with_aspect};
use crate::figure::ticks::{Tick, ticks};
use crate::figure::{Frame, Ink, Pen, Plot, Point, Scene, Series, clipped, grid};
use crate::preset::Legend;

pub(super) const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
const MOST_ENTRIES: usize = 24;
/// The share of an exact height that a legend below the plot may take.
const MOST_OF_LEGEND: f64 = 0.45;

pub struct LegendBox<'a> {
    pub corner: Point,
    pub size: Point,
    pub columns: usize,
    pub entries: Vec<(&'a Series, String)>,
    pub is_inside: bool,
}

pub struct Page<'a> {
    pub plot: &'a Plot,
    /// Where a panel begins on the whole page.
    pub left: f64,
    pub size: Point,
    pub letters: Typography,
    pub frame: Frame,
    pub scene: Scene,
    pub ticks: [Vec<Tick>; 2],
    pub title: Vec<String>,
    /// Those of a panel are its caption.
    pub notes: Vec<String>,
    pub legend: Option<LegendBox<'a>>,
    /// The panels fill the frame, and have their titles just above their own frames.
    pub panels: Vec<Page<'a>>,
}

impl<'a> Page<'a> {
    /// In units of the font's size.
    pub const ROW: f64 = 1.3;
    pub const SAMPLE: f64 = 3.0;

    /// The size of the labels of the axes, which the spacing follows.
    pub fn font(&self) -> f64 {
        self.letters.label.size
    }

    /// The pen that goes with letters of this size.
    pub fn pen(font: f64) -> Pen {
        Pen { width: 0.14 * font, point: 1.0, grain: 0.4 }
    }

    pub fn new(plot: &'a Plot, size: Size) -> Self {
        let Size { sides, is_exact } = size;
        let size = sides.map(|side| side * POINTS_PER_MILLIMETRE);
        // Panels side by side need their room for the curves.
        let letters_across = 42.0 + 6.0 * plot.figure.columns.unwrap_or(1) as f64;
        let letters = Typography::new(plot.figure.look, (size[0].min(1.6 * size[1]) / letters_across).clamp(7.0, 18.0));
        let font = letters.label.size;
        let page = Self::with_room_below(plot, size, is_exact, letters, 0.0);
        let mut entries = match plot.figure.columns {
            Some(_) => grid::common_legend(plot.panels.iter().map(|panel| &panel.figure)),
            None => plot.figure.legend_entries(),
        };
        let choice = plot.figure.legend.unwrap_or(Legend::Auto);
        let count = entries.len();
        if entries.is_empty() || choice == Legend::Hidden {
            return page;
        }
        entries.truncate(MOST_ENTRIES);
        let room = size[0] - font * (Self::SAMPLE + 3.0);
        let mut entries: Vec<_> =
            entries.into_iter().map(|series| (series, letters.legend.fitted(&series.label, room))).collect();
        let column_of = |entries: &[(&Series, String)]| {
            font * (Self::SAMPLE + 1.3) + letters.legend.widest(entries.iter().map(|(_, label)| label))
        };
        let most_columns = |column: f64| (((size[0] - font) / column) as usize).max(1);
        if is_exact {
            let most_rows = ((MOST_OF_LEGEND * size[1] / (Self::ROW * font)) as usize).max(1);
            entries.truncate(most_rows * most_columns(column_of(&entries)));
        }
        if let (omitted @ 1.., Some((_, last))) = (count - entries.len(), entries.last_mut()) {
            *last += &format!(" (and {omitted} more)");
        }
        let column = column_of(&entries);
        let sized = |columns: usize| {
            [columns as f64 * column, font * (Self::ROW * entries.len().div_ceil(columns) as f64 + 0.4)]
        };
        if let Some(corner) = page.corner_for(choice, sized(1)).filter(|_| plot.panels.is_empty()) {
            return Self {
                legend: Some(LegendBox { corner, size: sized(1), columns: 1, entries, is_inside: true }),
                ..page
            };
        }
        let rows = entries.len().div_ceil(most_columns(column));
        let columns = entries.len().div_ceil(rows);
        let box_size = sized(columns);
        let page = Self::with_room_below(plot, size, is_exact, letters, box_size[1]);
        let left = (page.frame.corner[0] + (page.frame.size[0] - box_size[0]) / 2.0).min(size[0] - box_size[0]);
        let corner = [left, page.notes_top() - box_size[1]];
        Self { legend: Some(LegendBox { corner, size: box_size, columns, entries, is_inside: false }), ..page }
    }

    /// Unless its size is exact, the page becomes as tall as its panels need.
    fn with_panels(mut self, is_exact: bool) -> Self {
        let grid = Grid::new(self.plot, self.frame.size, is_exact, self.letters);
        if !is_exact {
            self.size[1] += grid.height - self.frame.size[1];
            self.frame.size[1] = grid.height;
        }
        self.panels = grid.pages(&self.plot.panels, self.frame.corner);
        self
    }

    pub fn notes_top(&self) -> f64 {
        self.size[1] - notes_height(self.letters, &self.notes)
    }

    /// The middle of the first line of the title. It stands over the frame, as far as the page lets it.
    pub fn title_place(&self) -> Point {
        let rightmost = self.size[0] - (self.letters.title.widest(&self.title) + self.font()) / 2.0;
        [(self.frame.corner[0] + self.frame.size[0] / 2.0).min(rightmost), 1.1 * self.font()]
    }

    /// The middle of a panel's heading.
    pub fn heading_place(&self) -> Point {
        [self.frame.corner[0] + self.frame.size[0] / 2.0, self.frame.corner[1] - 0.7 * self.font()]
    }

    /// Each line of a panel's caption, with its middle.
    pub fn caption(&self) -> impl Iterator<Item = (Point, &String)> {
        let Frame { corner: [left, top], size: [width, height], .. } = self.frame;
        let place =
            move |row: u32| [left + width / 2.0, top + height + self.letters.note.line() * (0.7 + f64::from(row))];
        (0..).map(place).zip(&self.notes)
    }

    /// The middles of the labels of the two axes.
    pub fn label_places(&self) -> [Point; 2] {
        let Frame { corner: [left, top], size: [width, height], .. } = self.frame;
        [[left + width / 2.0, top + height + 2.35 * self.font()], [self.left + 1.1 * self.font(), top + height / 2.0]]
    }

    fn with_room_below(plot: &'a Plot, mut size: Point, is_exact: bool, letters: Typography, room: f64) -> Self {
        let figure = &plot.figure;
        let font = letters.label.size;
        let title = letters.title.wrapped(&figure.title, size[0] - 2.0 * font, 2);
        let notes = if figure.look.has_notes { figure.notes.join(" ") } else { String::new() };
        let notes = letters.note.wrapped(&notes, size[0] - 1.5 * font, 4);
        let top = 0.9 * font + letters.title.line() * title.len() as f64;
        let bottom = room + notes_height(letters, &notes) + font * if figure.is_frameless { 0.0 } else { 3.1 };
        // A long legend makes the page taller rather than crush the plot.
        size[1] = if is_exact { size[1] } else { size[1].max(top + bottom + 7.0 * font) };
        let height = (size[1] - top - bottom).max(font);
        let marks = |axis: usize, most: f64| {
            if figure.is_frameless { Vec::new() } else { ticks(&figure.axes[axis], plot.view[axis], most) }
        };
        let widest = |ticks: &[Tick]| letters.tick.widest(ticks.iter().map(|tick| &tick.label));
        let up = marks(1, (height / (2.2 * font)).min(10.0));
        let left = if figure.is_frameless { font } else { 2.8 * font + widest(&up) };
        let across = marks(0, ((size[0] - left) / (widest(&marks(0, 6.0)) + 2.0 * font)).min(8.0));
        let right = (0.6 * font + widest(&across) / 2.0).max(font);
        let width = (size[0] - left - right).max(font);
        let shaped = with_aspect([width, height], figure.aspect.filter(|_| !figure.is_frameless));
        let shift = (width - shaped[0]) / 2.0;
        let frame = Frame { corner: [left + shift, top], size: shaped, view: plot.view };
        let scene = Scene::new(plot, frame, Self::pen(font));
        let ticks = [across, up];
        let page = Self {
            plot,
            left: shift,
            size,
            letters,
            frame,
            scene,
            ticks,
            title,
            notes,
            legend: None,
            panels: Vec::new(),
        };
        if plot.panels.is_empty() { page } else { page.with_panels(is_exact) }
    }

    /// The top left of a legend inside the frame, unless it must go below.
    fn corner_for(&self, choice: Legend, size: Point) -> Option<Point> {
        let gap = 0.55 * self.font();
        let slack = [0, 1].map(|axis| self.frame.size[axis] - size[axis] - 2.0 * gap);
        let at = |shares: Point| [0, 1].map(|axis| self.frame.corner[axis] + gap + shares[axis] * slack[axis]);
        let places = [
            [1.0, 0.0],
            [0.0, 1.0],
            [1.0, 1.0],
            [0.0, 0.0],
            [1.0, 0.5],
            [1.0, 0.25],
            [1.0, 0.75],
            [0.5, 0.0],
            [0.5, 1.0],
        ];
        match choice {
            Legend::TopRight => Some(at(places[0])),
            Legend::BottomLeft => Some(at(places[1])),
            Legend::BottomRight => Some(at(places[2])),
            Legend::TopLeft => Some(at(places[3])),
            Legend::Auto if slack.iter().all(|&slack| slack >= 0.0) && !self.plot.figure.is_frameless => {
                places.into_iter().map(at).find(|&corner| {
                    self.is_clear([0, 1].map(|axis| [corner[axis] - 0.6 * gap, corner[axis] + size[axis] + 0.6 * gap]))
                })
            }
            _ => None,
        }
    }

    fn is_clear(&self, area: [[f64; 2]; 2]) -> bool {
        self.scene.curves.iter().all(|ink| match ink {
            Ink::Line { points, .. } => clipped(points, area).is_empty(),
            Ink::Band { edges, .. } => clipped(edges.as_flattened(), area).is_empty(),
            Ink::Marker { at, .. } => clipped(&[*at], area).is_empty(),
            _ => true,
        })
    }
}

fn notes_height(letters: Typography, notes: &[String]) -> f64 {
    0.4 * letters.label.size + letters.note.line() * notes.len() as f64
}
