//! The three functions by which web/worker.js talks to the verifier. Only their names are "unsafe": they are not mangled.

use std::cell::RefCell;

use robo2csp::OfflinePage;

thread_local! {
    static PAGE: RefCell<OfflinePage> = RefCell::new(start());
    /// Holds a message, and then its answer.
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

/// The allocator asks the browser for 64 KiB at a time, and each request is slow. This asks once, and touches none of it.
fn start() -> OfflinePage {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(128 << 20)));
    OfflinePage::default()
}

/// Where to write a message of so many bytes.
#[unsafe(no_mangle)]
pub extern "C" fn room(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// Answers the message, and returns the answer's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    BUFFER.set(PAGE.with_borrow_mut(|page| page.answer(&BUFFER.take())));
    BUFFER.with_borrow(Vec::len)
}

/// Where the answer is.
#[unsafe(no_mangle)]
pub extern "C" fn answer_at() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}
