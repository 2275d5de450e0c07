//! Replaces a file in one step, so that a kill or a full disk leaves the old one whole.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::support::error::{Error, ErrorKind, Result};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes beside `path`, syncs, and renames, so a file that is mapped never changes in place.
///
/// It writes through a link, keeps the permissions of the old file, and refuses a read-only one.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let failed = |cause: io::Error| Error::file("write", path, &cause);
    let destination = through_links(path).map_err(failed)?;
    let permissions = permissions_to_keep(&destination).map_err(failed)?;
    let folder = folder_of(&destination);
    if !folder.is_dir() {
        return Err(failed(io::Error::other("its folder does not exist")));
    }

    let mut aside = tempfile::Builder::new()
        .prefix(".rpq-")
        .suffix(".partial")
        .make_in(folder, |aside| File::create_new(aside))
        .map_err(failed)?;
    let file = aside.as_file_mut();
    if let Some(permissions) = permissions {
        file.set_permissions(permissions).map_err(failed)?;
    }

    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out).map_err(|error| match error.kind() {
        ErrorKind::Io => failed(error.into()),
        _ => error,
    })?;
    let file = out.into_inner().map_err(|cause| failed(cause.into()))?;
    file.sync_all().map_err(failed)?;

    aside
        .persist(&destination)
        .map_err(|cause| failed(cause.error))?;
    // Not every system can sync a folder; the file itself is safe either way.
    if let Ok(folder) = File::open(folder) {
        let _ = folder.sync_all();
    }
    Ok(())
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The file that `path` leads to, even if it is yet to be made.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(linked) => path = folder_of(&path).join(linked),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Those of the file to be replaced, if there is one; an error if it must not be replaced.
fn permissions_to_keep(path: &Path) -> io::Result<Option<Permissions>> {
    let Ok(old) = fs::metadata(path) else {
        return Ok(None);
    };
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }

    // A rename asks only the folder. The bits stop root too, and opening stops at another's file.
    let is_denied = |cause: io::Error| cause.kind() == io::ErrorKind::PermissionDenied;
    if old.permissions().readonly() || File::options().write(true).open(path).is_err_and(is_denied)
    {
        return Err(io::Error::other("it is read-only"));
    }
    Ok(Some(old.permissions()))
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    fn old_file() -> (TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("g.csv");
        fs::write(&path, "old").unwrap();
        (folder, path)
    }

    fn write_new(path: &Path) -> Result<()> {
        write_atomically(path, |out| Ok(out.write_all(b"new")?))
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let (folder, path) = old_file();
        let full_disk = |out: &mut dyn Write| {
            out.write_all(&[0; 200_000])?;
            Err(io::Error::from(io::ErrorKind::StorageFull).into())
        };

        let error = write_atomically(&path, full_disk).unwrap_err();

        assert!(error.to_string().starts_with("cannot write"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let (_folder, path) = old_file();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();

        let error = write_new(&path).unwrap_err();

        assert!(error.to_string().ends_with("g.csv: it is read-only"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }

    #[cfg(unix)]
    #[test]
    fn links_are_written_through_and_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let (folder, path) = old_file();
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();

        for (link, linked) in [("to-old", "g.csv"), ("dangling", "h.csv")] {
            let link = folder.path().join(link);
            symlink(linked, &link).unwrap();
            write_new(&link).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read(folder.path().join(linked)).unwrap(), b"new");
        }
        let mode = fs::metadata(&path).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o640);
    }
}
