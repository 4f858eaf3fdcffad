//! The window.
pub fn open(_: Option<&std::path::Path>) -> crate::base::Result<()> {
    Ok(())
}
