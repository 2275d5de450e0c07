//! How much memory the process holds, and how much it may take by default.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MEGABYTE: u64 = 1 << 20;
/// What the process is taken to have where the system does not say.
const ASSUMED_AVAILABLE: u64 = 5 << 30;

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

/// Large tables are read at random, and with small pages most such reads also miss the TLB.
#[cfg(target_os = "linux")]
#[inline]
fn prefer_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const LARGE_BLOCK: usize = 3 << 20;
    const PAGE: usize = 4096;

    if size >= LARGE_BLOCK && !block.is_null() {
        // From the start of the page, so that the mapping stays in one piece and can be resized.
        let slack = block.addr() % PAGE;
        let start = block.wrapping_sub(slack).cast();
        // SAFETY: this is only advice about pages that the block lies in, and failure is harmless.
        unsafe { libc::madvise(start, size + slack, libc::MADV_HUGEPAGE) };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(block: *mut u8, _size: usize) -> *mut u8 {
    block
}

/// The bytes that the [`MeteredAllocator`] has handed out and not got back.
pub(crate) fn held() -> usize {
    HELD.load(Relaxed)
}

/// Two fifths of what the process can have, in whole megabytes: a table that doubles between two
/// checks must still fit.
pub(crate) fn default_limit() -> usize {
    let bytes = available().unwrap_or(ASSUMED_AVAILABLE) / 5 * 2;
    usize::try_from(bytes - bytes % MEGABYTE).unwrap_or(usize::MAX / 4)
}

/// The least of the machine's memory and the limits on the process and its container.
#[cfg(unix)]
fn available() -> Option<u64> {
    let mut least = physical_memory()?;
    for resource in [libc::RLIMIT_DATA, libc::RLIMIT_AS] {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: `limit` is a valid place for the reply.
        if unsafe { libc::getrlimit(resource, &mut limit) } == 0 {
            least = least.min(limit.rlim_cur as _);
        }
    }
    Some(least.min(container_limit().unwrap_or(u64::MAX)))
}

#[cfg(not(unix))]
fn available() -> Option<u64> {
    None
}

#[cfg(unix)]
fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` only reads system settings.
    let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    setting(libc::_SC_PHYS_PAGES)?.checked_mul(setting(libc::_SC_PAGESIZE)?)
}

#[cfg(unix)]
fn container_limit() -> Option<u64> {
    let text = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok()?;
    text.trim().parse().ok()
}
