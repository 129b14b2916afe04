//! Loads pictures and says what became of each: the way to find out why one does not show.
//!
//! `cargo run --release --example load -- --help` lists the options.

mod arguments;
mod events;
mod report;

use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;

use alight::{Alight, Host, Request, TrimLevel};
use arguments::Arguments;
use events::{Event, EventLoop, Probe};

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    match Arguments::parse().and_then(|arguments| run(&arguments)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("load: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether every load succeeded.
fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let events = EventLoop::new();
    let alight = arguments.builder().dispatcher(events.dispatcher()).build()?;
    let host = Host::new();
    let bind = |request: Request| {
        let probe = Probe::new();
        request.into_target(&probe);
        probe
    };
    let probes: Vec<Arc<Probe>> = arguments.requests(&alight.with(&host)).map(bind).collect();

    let mut reads_input = arguments.control;
    if reads_input {
        events.read_standard_input();
    }
    let is_running = || probes.iter().any(|probe| probe.is_running());
    while let Some(event) = events.next(reads_input || is_running()) {
        match event {
            Event::Task(task) => task(),
            Event::Line(line) => obey(line.trim(), &alight, &host),
            Event::EndOfInput => reads_input = false,
        }
    }
    if let Err(error) = alight.flush().wait() {
        eprintln!("load: {error}");
    }

    let mut all_succeeded = true;
    for (number, probe) in probes.iter().enumerate() {
        let line = report::describe(number, probe.outcome(), arguments);
        all_succeeded &= line["ok"] == true;
        writeln!(std::io::stdout(), "{line}")?;
    }
    Ok(all_succeeded)
}

fn obey(command: &str, alight: &Alight, host: &Host) {
    match command {
        "stop" => host.stop(),
        "start" => host.start(),
        "destroy" => host.destroy(),
        "offline" => alight.connectivity().set_online(false),
        "online" => alight.connectivity().set_online(true),
        "trim" => alight.trim_memory(TrimLevel::Complete),
        "" => {}
        other => eprintln!("load: {other:?} is not stop, start, destroy, offline, online or trim"),
    }
}
