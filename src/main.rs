//! The `rpq` program.

#[global_allocator]
static ALLOCATOR: rpq::MeteredAllocator = rpq::MeteredAllocator;

fn main() -> std::process::ExitCode {
    rpq::run_shell()
}
