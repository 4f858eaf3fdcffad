//! The picker of presets, methods, problems and penalties.

use egui::{Event, Key, Modifiers};

use super::{PRESET, Window};
use phibench::internals::run::Status;
use phibench::internals::{method, problem, prox};

fn listed(window: &Window) -> Vec<String> {
    window.words().iter().filter_map(|words| words.strip_prefix("Choose ")).map(str::to_owned).collect()
}

#[test]
fn everything_in_a_picker_has_a_title_and_a_group() {
    let methods = method::ALL.iter().map(|family| &family.spec);
    let problems = problem::ALL.iter().map(|family| &family.spec);
    for spec in methods.chain(problems).chain(prox::ALL.iter().map(|family| &family.spec)) {
        assert!(!spec.title.is_empty() && !spec.group.is_empty(), "{}", spec.name);
    }
}

#[test]
fn a_method_is_found_by_its_usual_name_or_its_author_and_added_with_the_keys() {
    let mut window = Window::with(PRESET);
    let searches = [
        ("aGRAAL", "Agraal"),
        ("korpelevich", "Extragradient"),
        ("ogda", "ForwardReflectedBackward"),
        ("forward-backward", "ForwardBackward"),
        ("tseng", "Tseng"),
        ("double inertia", "DoubleInertialTseng"),
        ("CQ", "ForwardBackward"),
        ("armijo mann tseng", "ArmijoMannTseng"),
        ("rassias viscosity", "InertialViscositySubgradient"),
        ("eckstein", "Admm"),
        ("extragrad", "Extragradient"),
    ];
    for (search, name) in searches {
        window.press(Modifiers::COMMAND, Key::M);
        window.enter("Search", search);
        assert!(window.text().contains(&format!("\": {name}(")), "{search}: {}", window.text());
        window.press(Modifiers::COMMAND, Key::Z);
    }
    window.press(Modifiers::COMMAND, Key::M);
    window.type_into("Search", "FBF");
    assert_eq!(listed(&window), ["TsengLinesearch", "InertialTseng", "Tseng"]);
    assert!(window.shows("Source: Tseng 2000, as run by Malitsky 2018."));
    assert!(window.shows("If F is monotone and locally Lipschitz, then the iterates converge to a solution."));
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.text().contains(r#""Inertial Tseng": InertialTseng("#), "{}", window.text());
}

#[test]
fn letters_that_come_with_the_shortcut_are_not_lost() {
    let mut window = Window::with(PRESET);
    let shortcut =
        Event::Key { key: Key::M, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::COMMAND };
    let text = |text: &str| Event::Text(text.to_owned());
    for events in [vec![shortcut, text("ko")], vec![text("rp")], vec![text("el")], vec![text("ev")], vec![text("ich")]]
    {
        window.harness.input_mut().events = events;
        window.harness.step();
    }
    window.frames();
    assert_eq!(window.value("Search"), "korpelevich");
}

#[test]
fn a_misfit_says_why_and_one_click_adds_all_that_fit() {
    let mut window = Window::with(PRESET);
    window.tap("Add a method");
    window.type_into("Search", "PDHG");
    assert!(window.shows("It does not fit: it needs the form g(x) + h(Kx), and this problem has no K."));
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.text(), PRESET);

    window.tap("Add a method");
    let all = window.words().into_iter().find(|words| words.starts_with("Add all")).unwrap();
    window.click(&all);
    let results = &window.snapshot().results;
    let added = results.plan.methods.len() - 2;
    assert_eq!(all, format!("Add all {added} that fit"));
    let has = |name: &str| window.text().contains(&format!(": {name}("));
    // Sun's problem has neither an objective nor L.
    assert!(has("Agraal") && has("Pegm1") && has("TsengLinesearch") && !has("Fista") && !has("Extragradient"));
    assert!((0..added + 2).all(|job| results.status(job).is_some_and(|status| status != Status::Failed)));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.text(), PRESET);
}

#[test]
fn choosing_the_same_penalty_again_keeps_its_values() {
    let text = PRESET.replace("size: 20", "size: 20, g: L1(0.3)");
    let mut window = Window::with(&text);
    window.pick("Sun g", "L1");
    assert_eq!(window.text(), text);
    window.tap("Sun g");
    window.enter("Search", "ridge");
    assert!(window.text().contains("g: Squared(1)"), "{}", window.text());
}

#[test]
fn the_gallery_has_groups_a_search_and_notes() {
    let mut window = Window::with(PRESET);
    window.press(Modifiers::COMMAND, Key::G);
    window.tap("List Zhang and Chu 2023");
    assert!(listed(&window).len() >= 8 && listed(&window).iter().all(|name| name.starts_with("zhang2023")));
    window.type_into("Search", "spirals");
    assert_eq!(listed(&window), ["rotation"]);
    assert!(window.shows("A rotation: why one step is not enough") && window.shows("spirals"));
    window.click("Choose rotation");
    assert_eq!(window.snapshot().results.plan.preset.origin.name, "rotation");
}
