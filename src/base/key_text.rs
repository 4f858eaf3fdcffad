//! How a value is written into the text that a key is the hash of.
//!
//! Stored runs and tunings are found again by their keys, so this encoding is a stored format and never changes. It is
//! written out by hand for that reason: a derived `Debug` would change with the name of a type or a field.
//!
//! | Value | Written |
//! | --- | --- |
//! | a whole number, a flag | `3`, `true` |
//! | any other number | the shortest digits that read back as it, with a point or an exponent: `2.0`, `1e-7` |
//! | a text | in quotes, with Rust's escapes |
//! | an option | `None`, `Some(3)` |
//! | a list | `[1, 2]` |

pub trait KeyText {
    fn key_text(&self) -> String;
}

impl KeyText for u32 {
    fn key_text(&self) -> String {
        self.to_string()
    }
}

impl KeyText for usize {
    fn key_text(&self) -> String {
        self.to_string()
    }
}

impl KeyText for f64 {
    fn key_text(&self) -> String {
        format!("{self:?}")
    }
}

impl KeyText for str {
    fn key_text(&self) -> String {
        format!("{self:?}")
    }
}

impl<T: KeyText + ?Sized> KeyText for &T {
    fn key_text(&self) -> String {
        T::key_text(self)
    }
}

impl<T: KeyText> KeyText for Option<T> {
    fn key_text(&self) -> String {
        self.as_ref().map_or_else(|| "None".to_owned(), |value| format!("Some({})", value.key_text()))
    }
}

impl<T: KeyText> KeyText for [T] {
    fn key_text(&self) -> String {
        format!("[{}]", self.iter().map(T::key_text).collect::<Vec<_>>().join(", "))
    }
}
