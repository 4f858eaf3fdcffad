//! A grid of figures, which are built in the background as the runs go on.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Align, Layout, Rect, ScrollArea, Ui, UiBuilder, vec2};

use super::{Editing, Placement, Zooms, figure_form, layout, legend, panels};
use crate::base::{Result, label, text};
use crate::figure::chart::{Kept, Sources};
use crate::figure::grid::lettered;
use crate::figure::{Figure, Plot, Point, Series};
use crate::gui::lettering::{self, Set};
use crate::gui::task::Derived;
use crate::gui::theme;
use crate::metric::Metric;
use crate::preset::figure::Target;
use crate::preset::{Axis, FigureKind, FigureRequest, Look, Overrides, Plan, figure};
use crate::run::session::{Activity, Snapshot};
use crate::theory::Answers;

const MOST_PLOTS: usize = 48;
/// Notes that would take more of the height than this are cut to one line.
const MOST_OF_NOTES: f32 = 0.12;
const LEAST_CELL: [f32; 2] = [280.0, 130.0];
/// A map of convergence is round, and so needs more height and less width.
const LEAST_MAP: [f32; 2] = [235.0, 200.0];

/// Fills the line above the plot of a wanted figure, in place of its title.
pub type Controls<'a> = &'a mut dyn FnMut(&mut Ui, usize);

/// A figure that a view wants.
#[derive(Clone, PartialEq)]
pub struct WantedFigure {
    pub request: FigureRequest,
    pub instance: usize,
    /// The iteration at which its iterates are shown, in place of the last.
    pub cursor: Option<u64>,
    /// Its place in the preset's figures.
    pub place: Option<usize>,
    pub kept: Vec<Kept>,
    /// The worst cases and the maps, with their revision.
    pub answers: Option<(Answers, u64)>,
}

impl WantedFigure {
    pub fn new(request: FigureRequest, instance: usize) -> Self {
        Self { request, instance, cursor: None, place: None, kept: Vec::new(), answers: None }
    }

    /// Takes the title, the labels and the like from the preset's figure of the same kind, if it has one.
    pub fn styled_by(mut self, plan: &Plan) -> Self {
        self.place = plan.figures.iter().position(|figure| figure.kind == self.request.kind);
        if let Some(place) = self.place {
            let of_preset = plan.figures[place].overrides.clone();
            self.request.overrides = Overrides { is_log: self.request.overrides.is_log, leaders: None, ..of_preset };
        }
        self
    }

    /// What an edit of one of its figures changes.
    pub fn target(&self, figure: &Figure) -> Target {
        Target { request: self.request.clone(), place: self.place, panel: figure.origin }
    }

    pub fn figures(&self, snapshot: &Snapshot, hidden: &[String], has_formers: bool) -> Result<Vec<Figure>> {
        let problem = |job| snapshot.problem(job);
        let former = |job| snapshot.former(job).filter(|_| has_formers);
        Sources {
            results: &snapshot.results,
            problem: &problem,
            former: &former,
            kept: &self.kept,
            hidden,
            cursor: self.cursor,
            answers: self.answers.as_ref().map(|(answers, _)| answers),
        }
        .figures(&self.request, self.instance)
    }
}

#[derive(Clone, PartialEq)]
struct Order {
    revision: u64,
    wanted_figures: Vec<WantedFigure>,
    hidden: Vec<String>,
    muted: BTreeSet<String>,
}

struct Cell {
    /// Its place among the wanted figures.
    wanted: usize,
    /// The plot, or why there is none.
    plot: Result<Plot, String>,
    heading: String,
    legend: Vec<Series>,
    target: Option<Target>,
}

#[derive(Default)]
pub struct Board {
    cells: Derived<Order, Arc<Vec<Cell>>>,
    /// The labels that were clicked away in the legend.
    pub muted: BTreeSet<String>,
    pub zooms: Zooms,
    look: Look,
}

fn cells(snapshot: &Snapshot, order: &Order) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (place, wanted) in order.wanted_figures.iter().enumerate() {
        if cells.len() >= MOST_PLOTS {
            break;
        }
        let blank = |reason| Cell {
            wanted: place,
            plot: Err(reason),
            heading: String::new(),
            legend: Vec::new(),
            target: None,
        };
        match wanted.figures(snapshot, &order.hidden, true) {
            Ok(figures) if figures.is_empty() && snapshot.activity == Activity::Running => {
                cells.push(blank("Setting up the problem…".to_owned()))
            }
            Ok(figures) if figures.is_empty() => cells.push(blank("No run has what this plot shows.".to_owned())),
            Ok(figures)
                if wanted.request.kind == FigureKind::Stability(figure::Stability) && !figures[0].has_content() =>
            {
                let reasons = &figures[0].notes[1..];
                cells.push(blank(if reasons.is_empty() { "Measuring…".to_owned() } else { reasons.join("\n") }))
            }
            Ok(figures) => {
                for (heading, mut figure) in figures.into_iter().flat_map(taken_apart) {
                    let legend = figure.legend_entries().into_iter().map(Series::blank).collect();
                    figure.leave_out(&order.muted);
                    figure.notes.extend(wanted.request.kind.plotted_metric().and_then(definition).map(str::to_owned));
                    figure.axes[0].limits = figure.axes[0].limits.or_else(|| whole_range(snapshot, wanted));
                    let target = Some(wanted.target(&figure));
                    cells.push(Cell { wanted: place, plot: Ok(Plot::new(figure)), heading, legend, target });
                }
            }
            Err(error) => cells.push(blank(error.to_string())),
        }
    }
    cells.truncate(MOST_PLOTS);
    cells
}

/// The figure's plots, each with its heading. On the screen each panel of a grid is a plot of its own.
fn taken_apart(mut figure: Figure) -> Vec<(String, Figure)> {
    if figure.columns.is_none() {
        return vec![(figure.title.clone(), figure)];
    }
    figure.panels[0].notes = std::mem::take(&mut figure.notes);
    let panels = figure.into_panels().into_iter().enumerate();
    panels.map(|(place, panel)| (lettered(place, &panel.title), panel)).collect()
}

/// What a metric is, for those whose name does not say it.
fn definition(metric: Metric) -> Option<&'static str> {
    match metric {
        Metric::Dn => Some("Dₙ = ‖xₙ₊₁ − w‖² + ‖w − v‖², for each method's own base point v and auxiliary point w."),
        Metric::NaturalResidual => Some("The natural residual ‖x − prox(x − tF(x))‖ is 0 only at a solution."),
        Metric::OwnResidual => Some("The own residual is what each method's paper stops on."),
        _ => None,
    }
}

/// Where it is known how far runs will go, the axis stands still and the curves grow along it.
fn whole_range(snapshot: &Snapshot, wanted: &WantedFigure) -> Option<[f64; 2]> {
    let plan = &snapshot.results.plan;
    let stop = plan.stop(&plan.variables.bound(plan.instances[wanted.instance].combination)).ok()?;
    let is_known = stop.target.is_none() && stop.seconds.is_none() && stop.iterations <= 20_000;
    let is_by_iterations = matches!(wanted.request.kind, FigureKind::Curves(figure::Curves { x: Axis::Iteration, .. }));
    (is_known && is_by_iterations && snapshot.activity == Activity::Running).then_some([0.0, stop.iterations as f64])
}

impl Board {
    pub fn is_busy(&self) -> bool {
        self.cells.is_busy()
    }

    /// Gives the place of a wanted figure, and the point that was clicked in it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        snapshot: &Arc<Snapshot>,
        (wanted_figures, hidden): (&[WantedFigure], &[String]),
        mut controls: Option<Controls>,
        editing: &mut Editing,
    ) -> Option<(usize, Point)> {
        let order = Order {
            revision: snapshot.revision,
            wanted_figures: wanted_figures.to_vec(),
            hidden: hidden.to_vec(),
            muted: self.muted.clone(),
        };
        self.look = snapshot.results.plan.look;
        let shared = Arc::clone(snapshot);
        let cells = Arc::clone(self.cells.get(ui.ctx(), order, move |order| Arc::new(cells(&shared, &order)))?);
        let labels = |cell: &Cell| cell.legend.iter().map(|series| series.label.clone()).collect::<Vec<_>>();
        let common = cells.iter().find(|cell| !cell.legend.is_empty());
        let common =
            common.filter(|first| cells.iter().all(|cell| cell.legend.is_empty() || labels(cell) == labels(first)));
        if let Some(cell) = common {
            legend::show(ui, &cell.legend, self.look, &mut self.muted, editing);
        }
        let plots = cells.iter().flat_map(|cell| &cell.plot);
        let notes = text::distinct(plots.flat_map(|plot| &plot.figure.notes).map(String::as_str));
        let more = if cells.len() == MOST_PLOTS { " Further plots are left out." } else { "" };

        let notes = notes.join("  ") + more;
        let mut set_notes = Set::wrapped(ui.ctx(), &notes, &theme::small_font(), ui.available_width());
        if set_notes.size.y > MOST_OF_NOTES * ui.available_height() {
            set_notes = Set::line(ui.ctx(), &notes, &theme::small_font(), ui.available_width());
        }
        let room = ui.available_size() - vec2(0.0, set_notes.size.y + 6.0);
        let is_map = |cell: &Cell| {
            cell.plot.as_ref().is_ok_and(|plot| plot.figure.aspect.is_some() && !plot.figure.is_frameless)
        };
        let least_cell = if cells.iter().any(is_map) { LEAST_MAP } else { LEAST_CELL };
        let columns = match wanted_figures {
            [only] if let FigureKind::Grid(figure::Grid { columns, .. }) = only.request.kind => columns,
            _ if cells.len() == 4 && least_cell == LEAST_MAP && room.y < 2.0 * LEAST_MAP[1] => 4,
            _ if cells.len() == 4 || controls.is_some() => 2,
            _ => 3,
        };
        let has_panels: Vec<bool> =
            cells.iter().map(|cell| cell.plot.as_ref().is_ok_and(|plot| !plot.panels.is_empty())).collect();
        let shares = layout::shares(&has_panels, columns.min((room.x / least_cell[0]) as usize));
        let least_share = shares.iter().map(Rect::height).fold(1.0, f32::min);
        let fits = room.y * least_share >= least_cell[1];
        // Where the rows scroll, the first is still seen whole, with its ticks.
        let row_height = (room.y.floor() - 2.0).min(250.0).max(least_cell[1]);
        let mut clicked = None;
        ScrollArea::vertical().max_height(room.y).auto_shrink(false).show(ui, |ui| {
            let size = vec2(ui.available_width(), if fits { room.y.floor() - 2.0 } else { row_height / least_share });
            let (_, all) = ui.allocate_space(size);
            for (place, (cell, share)) in cells.iter().zip(shares).enumerate() {
                let rect = Rect::from_min_size(all.min + share.min.to_vec2() * size, share.size() * size);
                if ui.is_rect_visible(rect) {
                    let ui = &mut ui.new_child(UiBuilder::new().id_salt(place).max_rect(rect.shrink(2.0)));
                    ui.spacing_mut().item_spacing.y = 2.0;
                    if let Some(controls) = &mut controls {
                        // Controls that are too wide must not push the plot over its neighbour.
                        let (_, line) = ui.allocate_space(vec2(ui.available_width(), ui.spacing().interact_size.y));
                        let builder = UiBuilder::new().max_rect(line).layout(Layout::left_to_right(Align::Center));
                        let ui = &mut ui.new_child(builder);
                        ui.shrink_clip_rect(line.expand(2.0));
                        controls(ui, cell.wanted);
                    }
                    let placement = Placement { has_labels: controls.is_none(), owns_wheel: fits };
                    clicked = self
                        .cell(ui, cell, placement, common.is_none(), editing)
                        .map(|point| (cell.wanted, point))
                        .or(clicked);
                }
            }
        });
        let spoken = label::plain(&notes);
        set_notes.show(ui, &spoken, ui.visuals().weak_text_color()).on_hover_text(spoken);
        clicked
    }

    fn cell(
        &mut self,
        ui: &mut Ui,
        cell: &Cell,
        placement: Placement,
        has_legend: bool,
        editing: &mut Editing,
    ) -> Option<Point> {
        let Ok(plot) = &cell.plot else {
            ui.centered_and_justified(|ui| cell.plot.as_ref().err().map(|reason| ui.weak(reason)));
            return None;
        };
        let figure = &plot.figure;
        let mut texts = [None; 3];
        if placement.has_labels && !cell.heading.is_empty() {
            let heading =
                |ui: &mut Ui| lettering::label(ui, &cell.heading, theme::body_font(), ui.visuals().text_color());
            texts[0] = Some(ui.with_layout(Layout::top_down(Align::Center), heading).inner.rect);
        }
        if has_legend && !cell.legend.is_empty() {
            legend::show(ui, &cell.legend, self.look, &mut self.muted, editing);
        }
        let name = format!("Plot {} of {}", figure.name, figure.title);
        let zoom = self.zooms.of(figure);
        let mut clicked = None;
        if plot.panels.is_empty() {
            let shown = super::show(ui, &name, plot, zoom, placement);
            clicked = shown.clicked;
            texts[1..].copy_from_slice(&shown.labels);
        } else {
            panels::show(ui, &name, &plot.panels, zoom, placement);
        }
        cell.target.iter().for_each(|target| figure_form::offer(ui, texts, figure, target, editing));
        clicked
    }
}
