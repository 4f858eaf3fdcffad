use std::fs;
use std::path::Path;
use std::sync::Arc;

use egui::{Key, Modifiers};

use super::{PRESET, Window};
use phibench::internals::gui::files::{Orphan, Settings};

fn frozen(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/v1").join(name)
}

impl Window {
    fn give_path(&mut self, name: &str) {
        let path = self.path(name);
        self.enter("Path", path.to_str().unwrap());
    }
}

#[test]
fn saving_keeps_comments_and_a_value_that_is_still_being_typed() {
    let mut window = Window::with(PRESET);
    window.type_into("A mu", "0.25");
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(window.path("mine.ron")).unwrap(), PRESET.replace("0.5", "0.25"));
    assert!(!window.shows("unsaved"));
}

#[test]
fn what_another_editor_has_saved_is_loaded_or_asked_about() {
    let mut window = Window::with(PRESET);
    let path = window.path("mine.ron");
    let with_mu = |mu: &str| PRESET.replace("0.5", mu);
    let on_disk = || fs::read_to_string(&path).unwrap();
    fs::write(&path, with_mu("0.6")).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!([window.text(), &on_disk()], [&with_mu("0.6"); 2]);
    fs::write(&path, with_mu("0.7")).unwrap();
    window.harness.event(egui::Event::WindowFocused(true));
    window.settle();
    assert_eq!(window.text(), with_mu("0.7"));

    let answers = [
        ("Cancel", "0.8", "0.25", "0.8"),
        ("Load the one on disk", "0.81", "0.81", "0.81"),
        ("Overwrite it with mine", "0.82", "0.25", "0.25"),
    ];
    for (answer, theirs, shown, saved) in answers {
        window.enter("A mu", "0.25");
        fs::write(&path, with_mu(theirs)).unwrap();
        window.press(Modifiers::COMMAND, Key::S);
        window.click(answer);
        assert_eq!([window.text(), &on_disk()], [&with_mu(shown), &with_mu(saved)], "{answer}");
    }
}

#[test]
fn unsaved_work_is_asked_about() {
    let mut window = Window::with(PRESET);
    window.enter("A mu", "0.25");
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Cancel");
    assert_eq!(window.value("A mu"), "0.25");
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Save");
    assert!(
        window.text().contains("My experiment")
            && fs::read_to_string(window.path("mine.ron")).unwrap().contains("0.25")
    );

    window.enter("GRADS mu", "0.3");
    window.tap("File");
    window.tap("Open recent");
    window.click(window.path("mine.ron").to_str().unwrap());
    window.click("Discard");
    assert_eq!(window.value("A mu"), "0.25");
}

#[test]
fn closing_a_hidden_window_asks_about_unsaved_work() {
    let is_refused = |window: &mut Window| {
        let mut input = egui::RawInput::default();
        input.viewports.entry(egui::ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);
        let context = window.harness.ctx.clone();
        let output =
            context.run_logic(&input, |_| window.harness.state_mut().as_mut().unwrap().answer_request_to_close());
        output.viewport_commands.values().flatten().any(|command| *command == egui::ViewportCommand::CancelClose)
    };
    assert!(!is_refused(&mut Window::with(PRESET)));
    let mut window = Window::with(PRESET);
    window.enter("A mu", "0.25");
    assert!(is_refused(&mut window));
    window.frames();
    assert!(window.shows("Save your changes?"));
}

#[test]
fn what_was_guessed_of_a_file_is_shown_and_can_be_overridden() {
    let mut window = Window::with(PRESET);
    fs::write(window.path("mine.csv"), "0,1,2\n1,0,5\n0,1,7\n1,1,12\n").unwrap();
    window.drop_file(&window.path("mine.csv"));
    window.settle();
    assert!(window.shows("3 rows × 2 features") && window.shows("line 1 is taken for a header"));
    window.click("More for mine.csv data");
    window.click("Add mine.csv data header");
    window.enter("mine.csv data header", "0");
    assert!(window.shows("4 rows × 2 features"), "{}", window.text());
}

#[test]
fn a_failed_save_loses_nothing() {
    let mut window = Window::with(PRESET);
    window.enter("A mu", "0.25");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.give_path("nowhere/at-all/mine.ron");
    assert!(window.shows("There is no such folder"));
    window.give_path("home");
    assert!(window.shows("cannot write") && window.state().experiment.document.is_unsaved());
}

#[test]
fn a_preset_is_saved_into_one_new_folder() {
    let mut window = Window::with(PRESET);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.give_path("paper/mine.ron");
    assert_eq!(fs::read_to_string(window.path("paper/mine.ron")).unwrap(), PRESET);
}

#[test]
fn a_wrong_file_leaves_the_open_experiment_as_it_was() {
    let mut window = Window::with(PRESET);
    let before = window.record(0);
    fs::write(window.path("bad.csv"), "a,y\n1,1\nx,0\n").unwrap();
    fs::write(window.path("bad.ron"), PRESET.replace("0.5", "-1")).unwrap();
    for (name, message) in [("bad.csv", "bad.csv, line 3"), ("bad.ron", "bad.ron, line 6")] {
        window.press(Modifiers::COMMAND, Key::O);
        window.give_path(name);
        assert!(window.shows(message), "{name}");
        window.click("Close");
        assert!(window.text() == PRESET && Arc::ptr_eq(&window.record(0), &before));
    }
    window.drop_file(&window.path("bad.ron"));
    window.settle();
    window.click("Open it to mend it");
    window.enter("A mu", "0.5");
    assert_eq!(window.record(0).solution, before.solution);
}

#[test]
fn dropped_data_runs_and_is_still_found_after_saving_elsewhere() {
    let mut window = Window::with(PRESET);
    for (last, problem) in [("0,7", "Lasso"), ("1", "Logistic")] {
        fs::write(window.path("sheet.csv"), format!("\u{feff}a;b;y\r\n0,5;1;1\r\n2;-1;0\r\n1;1;{last}\r\n")).unwrap();
        window.drop_file(&window.path("sheet.csv"));
        window.settle();
        assert!(
            window.text().contains(problem) && window.shows("3 rows × 2 features") && window.shows("Plot gap-time")
        );
    }
    window.pick("sheet.csv kind", "Lasso");
    assert!(window.text().contains(r#""sheet.csv": Lasso(data: File("sheet.csv"))"#));
    fs::create_dir(window.path("elsewhere")).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path("elsewhere/kept");
    window.drop_file(&window.path("elsewhere/kept.ron"));
    window.settle();
    assert!(!window.shows("Cannot") && window.record(0).solution.len() == 2 && window.text().contains("../sheet.csv"));

    fs::write(window.path("halve.lua"), "function step(x) return x / 2 + 1 end").unwrap();
    window.drop_file(&window.path("halve.lua"));
    window.settle();
    assert_eq!(window.record(3).solution, [2.0, 2.0]);
}

#[test]
fn unsaved_work_is_recovered_once_its_window_is_gone() {
    let mut window = Window::with(PRESET);
    window.enter("A mu", "0.25");
    let folder = Arc::clone(&window.folder);
    let home = window.path("home");
    window.until(|_| {
        fs::read_dir(&home)
            .unwrap()
            .flatten()
            .any(|entry| fs::read_to_string(entry.path()).is_ok_and(|text| text.contains("0.25")))
    });
    assert!(Orphan::find(&home).is_none());
    drop(window);

    let mut window = Window::launch(folder, None);
    window.settle();
    window.click("Recover");
    assert_eq!(window.text(), PRESET.replace("0.5", "0.25"));
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(window.path("mine.ron")).unwrap(), window.text());
    let _folder = Arc::clone(&window.folder);
    drop(window);
    assert!(Orphan::find(&home).is_none());
}

#[test]
fn figures_data_and_tables_are_exported() {
    let mut window = Window::with(PRESET);
    let cases = [
        (&["PNG"][..], "a.png", "PNG"),
        (&["SVG"], "a.svg", "My &lt;title&gt;"),
        (&["PDF"], "a.pdf", "%PDF"),
        (&["pgfplots"], "a.tex", "\\begin{axis}"),
        (&["Data as CSV", "trace.csv: a row for each iteration"], "a.csv", "\nSun,B,1,50,"),
        (&["A table", "LaTeX"], "b.tex", "\\toprule"),
    ];
    for (choices, name, expected) in cases {
        window.click("Export figures and tables");
        choices.iter().for_each(|choice| window.click(choice));
        if choices == ["SVG"] {
            window.type_into("Title", "My <title>");
            window.settle();
            assert!(window.shows("The figure's preview"));
        }
        window.click("Save to a file…");
        window.give_path(name);
        assert!(String::from_utf8_lossy(&fs::read(window.path(name)).unwrap()).contains(expected), "{name}");
    }
}

#[test]
fn frozen_results_are_plotted_without_solving() {
    let mut window = Window::with(PRESET);
    window.drop_file(&frozen("results"));
    window.settle();
    window.click("Convergence");
    assert!(window.shows("Stored results") && window.shows("Plot gap-iterations"));
    let seconds = window.record(0).summary.last.seconds;
    assert!(fs::read_to_string(frozen("results/summary.csv")).unwrap().contains(ryu::Buffer::new().format(seconds)));
    window.click("Run");
    assert!(!window.shows("Stored results") && window.snapshot().ended[0] > 0);
}

#[test]
fn frozen_settings_and_unsaved_work_open_whole() {
    let settings = Settings::read(&frozen("home"));
    assert_eq!(
        (settings.is_dark, settings.zoom, settings.pace, settings.recent),
        (Some(true), 1.5, Some(8.0), vec!["mine.ron".into()])
    );
    let home = tempfile::tempdir().unwrap();
    fs::copy(frozen("home/unsaved-1.ron"), home.path().join("unsaved-1.ron")).unwrap();
    let unsaved = Orphan::find(home.path()).unwrap().unsaved;
    assert_eq!((unsaved.document().text(), &*unsaved.script.unwrap().text), ("Preset(", "-- new"));
}

#[test]
fn frozen_settings_with_kept_curves_and_an_unsaved_rule_open_whole() {
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/with-rules/home");
    let Settings { has_seen_hint, page, left, size, kept, .. } = Settings::read(&frozen);
    assert_eq!((has_seen_hint, size), (true, Some([1024.0, 768.0])));
    assert_eq!(
        (page.format.extension(), page.sides, page.dpi, page.section_sides),
        ("eps", [85.0, 68.0], 300, [175.0, 95.0])
    );
    let left = left.unwrap();
    assert_eq!((format!("{:?}", left.tab), left.instance, left.wants_all), ("Theory".to_owned(), 1, true));
    assert_eq!((&kept[0].source, &*kept[0].name, &*kept[0].folder), (&left.source, "before", Path::new("results")));

    let home = tempfile::tempdir().unwrap();
    fs::copy(frozen.join("unsaved-1.ron"), home.path().join("unsaved-1.ron")).unwrap();
    let rule = Orphan::find(home.path()).unwrap().unsaved.script.unwrap();
    assert_eq!((rule.is_rule, &*rule.text), (true, "x_{n+1} = 0"));
}

#[cfg(unix)]
#[test]
fn a_whole_path_typed_after_the_suggested_folder_replaces_it() {
    let mut window = Window::with(PRESET);
    fs::write(window.path("other.ron"), PRESET.replace("0.5", "0.25")).unwrap();
    window.press(Modifiers::COMMAND, Key::L);
    window.enter("Path", &(window.value("Path") + window.path("other.ron").to_str().unwrap()));
    assert_eq!(window.value("A mu"), "0.25");
}
