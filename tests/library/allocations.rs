//! Streaming answers allocates for each batch, and not for each row.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use rpq::{Error, Graph, Semiring};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

/// The system allocator, with a count for each thread.
struct Counting;

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn no_row_of_a_stream_needs_an_allocation() {
    const NODES: u64 = 2_000;
    let star = (0..NODES).map(|n| ("hub".into(), "r".into(), n.to_string(), (n + 1).to_string()));
    let graph = Graph::from_edges::<String>(star).unwrap();

    for semiring in [
        Semiring::Boolean,
        Semiring::Tropical,
        Semiring::Multiplicity,
    ] {
        let question = graph.ask("r", semiring).unwrap();
        let selection = question.select(Some("hub"), None).unwrap();

        let mut at_first_row = None;
        let mut at_last_row = 0;
        let total = selection.stream(usize::MAX, |_| {
            at_last_row = ALLOCATIONS.get();
            at_first_row.get_or_insert(at_last_row);
            Ok::<_, Error>(())
        });
        assert_eq!(total.unwrap(), Some(NODES));
        assert_eq!(at_first_row, Some(at_last_row), "in {semiring}");
    }
}
