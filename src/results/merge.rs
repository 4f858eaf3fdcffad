//! Joins the shares of an experiment into the results that one run would give.

use std::path::{Path, PathBuf};

use super::Manifest;
use super::folder::Folder;
use crate::base::text::counted;
use crate::base::{Error, Result};
use crate::preset::{Key, Plan};
use crate::run::{Share, Store, Workers};
use crate::schema::Host;

/// Copies all their runs to `out`. Gives that folder, with the plan and the key of each run.
pub fn merge(folders: &[PathBuf], out: &Path, host: &Host, workers: &Workers) -> Result<(Folder, Plan, Vec<Key>)> {
    let manifests = folders.iter().map(|folder| Manifest::read(folder)).collect::<Result<Vec<_>>>()?;
    // A whole run is its own only share, which lets its figures be drawn again in other formats.
    let shares: Vec<Share> =
        manifests.iter().map(|manifest| manifest.share.unwrap_or(Share { index: 1, count: 1 })).collect();
    check(folders, &manifests, &shares)?;
    let (plan, keys) = manifests[0].plan(&folders[0], host)?;
    let source =
        |job: usize| shares.iter().position(|share| share.has(job)).map_or(&folders[0], |place| &folders[place]);
    for (folder, share) in folders.iter().zip(&shares) {
        let store = Store::in_results(folder);
        let missing =
            (0..keys.len()).filter(|&job| share.has(job) && !matches!(store.summary(keys[job]), Ok(Some(_)))).count();
        if missing > 0 {
            let folder = folder.display();
            let runs = counted(missing, "run");
            return Err(Error::input(format!(
                "share {}/{} in {folder} lacks {runs}; finish it with --resume",
                share.index, share.count
            )));
        }
    }

    let mut manifest = manifests[0].clone();
    manifest.share = None;
    manifest.preset = plan.preset.completed_text(out);
    for machine in manifests.iter().flat_map(|manifest| &manifest.machines) {
        if !manifest.machines.contains(machine) {
            manifest.machines.push(machine.clone());
        }
    }
    let folder = Folder::claim(out, manifest)?;
    workers.for_each(keys.len(), usize::MAX, |job| {
        folder.store.write(keys[job], &Store::in_results(source(job)).read(keys[job])?)
    })?;
    Ok((folder, plan, keys))
}

fn check(folders: &[PathBuf], manifests: &[Manifest], shares: &[Share]) -> Result<()> {
    let count = shares[0].count;
    for (place, (manifest, share)) in manifests.iter().zip(shares).enumerate() {
        let folder = folders[place].display();
        let first = folders[0].display();
        let foreign = |cause: String| Err(Error::input(format!("{folder} is a foreign share: {cause}")));
        if manifest.experiment != manifests[0].experiment {
            return foreign(format!("its preset or data differ from those of {first}"));
        }
        if manifest.program != manifests[0].program {
            return foreign(format!(
                "it comes from phibench {}, and {first} from {}",
                manifest.program, manifests[0].program
            ));
        }
        if share.count != count || !(1..=count).contains(&share.index) {
            return foreign(format!("it is share {}/{}, and {first} is one of {count}", share.index, share.count));
        }
        if let Some(earlier) = shares[..place].iter().position(|earlier| earlier == share) {
            return Err(Error::input(format!(
                "share {}/{count} is repeated: in {} and in {folder}",
                share.index,
                folders[earlier].display()
            )));
        }
    }
    let missing = (1..=count).filter(|&index| shares.iter().all(|share| share.index != index));
    match missing.take(20).map(|index| format!("{index}/{count}")).collect::<Vec<_>>()[..] {
        [] => Ok(()),
        [ref only] => Err(Error::input(format!("share {only} is missing"))),
        ref several => {
            Err(Error::input(format!("{} shares are missing: {}", count - shares.len(), several.join(", "))))
        }
    }
}
