//! The text from which the keys of runs are made.

use phibench::internals::base::KeyText;

#[test]
fn the_encoding_is_the_one_that_stored_keys_were_made_with() {
    let numbers = [Some(2.0), None, Some(1e-7), Some(0.1 + 0.2), Some(1e16), Some(f64::INFINITY)];
    let written = "[Some(2.0), None, Some(1e-7), Some(0.30000000000000004), Some(1e16), Some(inf)]";
    assert_eq!(numbers.key_text(), written);
    assert_eq!(["a\"b\n", "λ's"].key_text(), r#"["a\"b\n", "λ's"]"#);
}
