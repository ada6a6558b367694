//! The thread that owns libpari.

use std::ffi::{CStr, c_char, c_long};
use std::sync::{LazyLock, mpsc};

use crate::PariError;
use crate::words::{Decode, Encode};

/// PARI's stack starts at this size and returns to it after every call.
const STACK: usize = 16 << 20;
const THREAD_STACK: usize = 64 << 20;

/// A function of `csrc/operations.c`. Only `ecgrid_call` may call one, since it can `longjmp`.
pub(crate) type Operation = unsafe extern "C" fn(*mut c_long) -> *mut c_long;

unsafe extern "C" {
    fn ecgrid_start(stack: usize);
    fn ecgrid_call(
        operation: Operation,
        input: *const u64,
        length: *mut usize,
        message: *mut c_char,
        room: usize,
    ) -> *const u64;
}

type Answer = Result<Vec<u64>, PariError>;
type Request = (Operation, Vec<u64>, mpsc::SyncSender<Answer>);

static REQUESTS: LazyLock<mpsc::Sender<Request>> = LazyLock::new(|| {
    let (sender, requests) = mpsc::channel::<Request>();
    let serve = move || {
        // SAFETY: this runs once, on the only thread that ever enters libpari.
        unsafe { ecgrid_start(STACK) };
        for (operation, input, reply) in requests {
            let _ = reply.send(run(operation, &input));
        }
    };
    // If the thread cannot start, the receiver is dropped and every call reports that.
    let thread = std::thread::Builder::new().name("pari".into());
    let _ = thread.stack_size(THREAD_STACK).spawn(serve);
    sender
});

fn run(operation: Operation, input: &[u64]) -> Answer {
    let mut message = [0 as c_char; 256];
    let mut length = 0;
    // SAFETY: `input` is one whole encoded value, and the shim catches every PARI error. It returns
    // `length` words that live until the next call, or null and a terminated message.
    unsafe {
        let (text, room) = (message.as_mut_ptr(), message.len());
        let words = ecgrid_call(operation, input.as_ptr(), &mut length, text, room);
        if words.is_null() {
            return Err(PariError(CStr::from_ptr(text).to_string_lossy().into()));
        }
        Ok(std::slice::from_raw_parts(words, length).to_vec())
    }
}

pub(crate) fn call<T: Decode>(
    operation: Operation,
    argument: &(impl Encode + ?Sized),
) -> Result<T, PariError> {
    let mut input = Vec::new();
    argument.encode(&mut input);
    let (reply, answer) = mpsc::sync_channel(1);
    let _ = REQUESTS.send((operation, input, reply));
    let stopped = |_| PariError("its thread is not running".into());
    let words = answer.recv().map_err(stopped)??;
    Ok(T::decode(&mut words.as_slice()))
}
