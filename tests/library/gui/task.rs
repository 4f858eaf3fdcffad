//! Work in the background.

use phibench::internals::gui::task::*;

#[test]
fn a_panic_in_the_background_ends_with_its_message() {
    let context = egui::Context::default();
    let mut derived = Derived::default();
    let make = |key: u8| if key == 1 { key } else { panic!("key {key} is wrong") };
    for (key, expected) in [(1, Some(&1)), (2, None)] {
        derived.get(&context, key, make);
        while derived.is_busy() {
            derived.get(&context, key, make);
        }
        assert_eq!(derived.get(&context, key, make), expected);
    }
    assert!(take_failure(&context).unwrap().to_string().ends_with("key 2 is wrong"));
    assert!(take_failure(&context).is_none());
}
