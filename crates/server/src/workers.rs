//! A fixed set of threads that take jobs in the order given.
//!
//! It is not a rayon pool, whose threads take up other jobs while they wait. One thread would then be in the middle of
//! queries on two snapshots, which salsa refuses.

use std::sync::{Arc, Mutex, mpsc};

use crate::STACK_SIZE;

type Job = Box<dyn FnOnce() + Send>;

/// The threads end once every clone is dropped.
#[derive(Clone)]
pub(crate) struct Workers(mpsc::Sender<Job>);

impl Workers {
    pub fn start(name: &str, count: usize) -> Workers {
        let (jobs, queue) = mpsc::channel::<Job>();
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..count {
            let queue = queue.clone();
            let next_job = move || queue.lock().ok()?.recv().ok();
            std::thread::Builder::new()
                .name(name.into())
                .stack_size(STACK_SIZE)
                .spawn(move || std::iter::from_fn(next_job).for_each(|job| job()))
                .expect("a thread can be started");
        }
        Workers(jobs)
    }

    /// The job must not panic, or its thread is lost.
    pub fn run(&self, job: impl FnOnce() + Send + 'static) {
        _ = self.0.send(Box::new(job));
    }
}
