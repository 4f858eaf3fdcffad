//! Who may write to a results folder at once.

use std::fs;

use phibench::internals::base::FolderLock;

#[test]
fn only_different_members_of_one_group_share_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let first = FolderLock::shared(folder, "a", 1).unwrap();
    assert!(FolderLock::shared(folder, "a", 10).is_ok());
    assert!(FolderLock::shared(folder, "a", 1).is_err());
    assert!(FolderLock::shared(folder, "ab", 2).is_err());
    assert!(FolderLock::alone(folder).is_err());
    drop(first);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 0);
}
