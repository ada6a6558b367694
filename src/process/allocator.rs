//! mimalloc, for Rust and for GMP, whose many small allocations are much of the arithmetic's time.
//!
//! It does not replace C's `malloc`. It reads the clock as it starts, and a preloaded library that
//! takes over such calls, as `faketime` and some profilers do, may allocate within them.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::{c_long, c_void};
use std::sync::atomic::{AtomicBool, Ordering};

use ecgrid_worker::OUT_OF_MEMORY;
use libmimalloc_sys::{
    MI_SMALL_SIZE_MAX, mi_free, mi_malloc, mi_malloc_small, mi_option_set, mi_option_t, mi_realloc,
};
use mimalloc::MiMalloc;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

static IS_COMPUTE_PROCESS: AtomicBool = AtomicBool::new(false);

/// mimalloc, with each failure passed through [`checked`].
struct Allocator;

// SAFETY: each method is mimalloc's, and `checked` returns the block that it is given.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_small(layout) {
            true => allocate(layout.size()).cast(),
            false => checked(unsafe { MiMalloc.alloc(layout) }),
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !is_small(layout) {
            return checked(unsafe { MiMalloc.alloc_zeroed(layout) });
        }
        let block = unsafe { self.alloc(layout) };
        unsafe { block.write_bytes(0, layout.size()) };
        block
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

/// Whether the block can come from mimalloc's quickest call, which neither aligns nor clears it.
fn is_small(layout: Layout) -> bool {
    layout.size() <= MI_SMALL_SIZE_MAX && layout.align() <= align_of::<usize>()
}

/// Neither Rust nor GMP can go on without the memory.
fn checked<T>(block: *mut T) -> *mut T {
    if block.is_null() {
        run_out()
    }
    block
}

#[cold]
fn run_out() -> ! {
    let status = match IS_COMPUTE_PROCESS.load(Ordering::Relaxed) {
        true => OUT_OF_MEMORY,
        false => {
            let line = b"ecgrid: out of memory; raise `ulimit -v` or `ulimit -d` if one is set\n";
            _ = rustix::io::write(rustix::stdio::stderr(), line);
            1
        }
    };
    // SAFETY: any status may be given.
    unsafe { libc::_exit(status) }
}

/// `mi_option_purge_delay` of mimalloc.h, which the crate does not name.
const PURGE_DELAY: mi_option_t = 15;
/// Free memory goes back to the system after this long. With the usual second, what planning has
/// freed is still held while the results are printed.
const PURGE_MILLIS: c_long = 10;

/// Makes GMP use mimalloc, and sets mimalloc's options. Running out of memory ends the process
/// with a message and status 1. A compute process only tells its worker, which knows what is to blame.
///
/// # Safety
///
/// GMP must hold no memory yet, and no other thread may be running.
pub unsafe fn set_up(is_compute: bool) {
    IS_COMPUTE_PROCESS.store(is_compute, Ordering::Relaxed);
    // SAFETY: there is one thread.
    unsafe { mi_option_set(PURGE_DELAY, PURGE_MILLIS) };
    // SAFETY: the three functions keep GMP's contract, and the caller has nothing of the old ones'.
    unsafe { gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(free)) }
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: the first takes any size up to this one, and the second any size at all.
    checked(match size <= MI_SMALL_SIZE_MAX {
        true => unsafe { mi_malloc_small(size) },
        false => unsafe { mi_malloc(size) },
    })
}

unsafe extern "C" fn reallocate(block: *mut c_void, _: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes a live block that one of these functions gave it.
    checked(unsafe { mi_realloc(block, size) })
}

unsafe extern "C" fn free(block: *mut c_void, _: usize) {
    // SAFETY: as in `reallocate`.
    unsafe { mi_free(block) }
}
