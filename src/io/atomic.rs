//! Replaces a file in one step, so that a kill or a full disk leaves the old one whole.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::support::error::{Error, ErrorKind, Result};

/// Writes beside `path`, syncs, and renames. A file that is mapped is thereby never changed in place.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let failed = |cause: std::io::Error| Error::file("write", path, &cause);
    // Through a link, it is the linked file that the user means.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = real
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let old = fs::metadata(&real).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) || !folder.is_dir() {
        let cause = if old.is_some() {
            "it is not a regular file"
        } else {
            "its folder does not exist"
        };
        return Err(failed(std::io::Error::other(cause)));
    }
    let create = |aside: &Path| fs::File::create_new(aside);
    let mut aside = tempfile::Builder::new()
        .prefix(".rpq-")
        .suffix(".partial")
        .make_in(folder, create)
        .map_err(failed)?;
    if let Some(old) = old {
        aside
            .as_file()
            .set_permissions(old.permissions())
            .map_err(failed)?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, aside.as_file_mut());
    write(&mut out).map_err(|error| {
        if error.kind() == ErrorKind::Io {
            failed(error.into())
        } else {
            error
        }
    })?;
    out.into_inner()
        .map_err(|cause| failed(cause.into_error()))?
        .sync_all()
        .map_err(failed)?;
    aside.persist(&real).map_err(|cause| failed(cause.error))?;
    // Not every system can sync a folder; the file itself is safe either way.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("g.csv");
        fs::write(&path, "old").unwrap();
        let full_disk = |out: &mut dyn Write| {
            out.write_all(&[0; 200_000])
                .and(Err(std::io::ErrorKind::StorageFull.into()))
                .map_err(Error::from)
        };
        assert!(
            write_atomically(&path, full_disk)
                .unwrap_err()
                .to_string()
                .starts_with("cannot write")
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
