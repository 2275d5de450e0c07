//! How much memory the process holds, and how much it may take by default.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static HELD: AtomicUsize = AtomicUsize::new(0);

/// The system allocator with a running total, which the memory limit is checked against.
///
/// The `rpq` binary installs it. In a program that does not, only single large allocations are
/// held against the limit.
#[derive(Debug, Clone, Copy)]
pub struct MeteredAllocator;

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for MeteredAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.fetch_add(layout.size(), Relaxed);
        prefer_huge_pages(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        HELD.fetch_add(layout.size(), Relaxed);
        prefer_huge_pages(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HELD.fetch_add(size.wrapping_sub(layout.size()), Relaxed);
        prefer_huge_pages(unsafe { System.realloc(block, layout, size) }, size)
    }
}

/// Large tables are read at random, and with small pages most such reads also miss the address cache.
#[cfg(target_os = "linux")]
#[inline]
fn prefer_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    if size >= 3 << 20 && !block.is_null() {
        // From the start of the page, so that the allocator's mapping stays in one piece and can be resized.
        let slack = block.addr() % 4096;
        // SAFETY: this is only advice about pages that the block lies in, and failure is harmless.
        unsafe {
            libc::madvise(
                block.wrapping_sub(slack).cast(),
                size + slack,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(block: *mut u8, _size: usize) -> *mut u8 {
    block
}

pub(crate) fn held() -> usize {
    HELD.load(Relaxed)
}

/// Two fifths of what the process can have: a table that doubles between two checks must still fit.
pub(crate) fn default_limit() -> usize {
    let bytes = available().unwrap_or(5 << 30) / 5 * 2;
    usize::try_from(bytes >> 20 << 20).unwrap_or(usize::MAX / 4)
}

#[cfg(unix)]
fn available() -> Option<u64> {
    // SAFETY: `sysconf` only reads system settings.
    let (pages, page_size) = unsafe {
        (
            libc::sysconf(libc::_SC_PHYS_PAGES),
            libc::sysconf(libc::_SC_PAGESIZE),
        )
    };
    let physical = u64::try_from(pages)
        .ok()?
        .checked_mul(u64::try_from(page_size).ok()?)?;
    let process_limits = [libc::RLIMIT_DATA, libc::RLIMIT_AS]
        .into_iter()
        .filter_map(|resource| {
            let mut limit = libc::rlimit {
                rlim_cur: 0,
                rlim_max: 0,
            };
            // SAFETY: `limit` is a valid place for the reply.
            (unsafe { libc::getrlimit(resource, &mut limit) } == 0).then_some(limit.rlim_cur as _)
        });
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    process_limits
        .chain(container.and_then(|text| text.trim().parse().ok()))
        .chain([physical])
        .min()
}

#[cfg(not(unix))]
fn available() -> Option<u64> {
    None
}
