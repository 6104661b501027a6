//! `hulk` beside the Lua implementations that are installed.

use std::path::Path;
use std::process::Command;

use super::measure::{self, Job, Measurement};
use super::{Bench, Program, geometric_mean, print_head};
use crate::Result;

/// Another implementation, as its command line.
#[derive(Clone, Copy)]
pub struct Peer(&'static [&'static str]);

const PEERS: [Peer; 3] = [Peer(&["lua5.4"]), Peer(&["luajit", "-joff"]), Peer(&["luajit"])];

impl Peer {
    fn name(self) -> String {
        self.0.join(" ")
    }
}

/// The peers that can be run. The others are named.
pub fn installed() -> Vec<Peer> {
    let runs = |peer: &Peer| Command::new(peer.0[0]).arg("-v").output().is_ok();
    let (present, missing): (Vec<Peer>, Vec<Peer>) = PEERS.into_iter().partition(runs);
    for peer in missing {
        println!("Skipping {}, which is not installed.", peer.name());
    }
    present
}

/// Prints a row for each program, with how many times as long each peer takes as `hulk` does.
pub fn compare(bench: &Bench, peers: &[Peer], programs: &[Program]) -> Result {
    if programs.is_empty() {
        return Ok(());
    }
    let mut columns = vec!["program".into(), "hulk ms".into(), "MB".into()];
    columns.extend(
        peers.iter().flat_map(|peer| [format!("{} ms", peer.name()), "MB".into(), "ratio".into()]),
    );
    print_head(&columns);

    let mut ratios = vec![Vec::new(); peers.len()];
    for program in programs {
        let measurements = measure::interleaved(
            &jobs(bench, peers, &program.path, &program.expected),
            bench.runs,
        )?;
        let cells = |of: Measurement| format!("{:.0} | {:.1} |", of.milliseconds, of.megabytes);
        print!("| {} | {}", program.name, cells(measurements[0]));
        for (theirs, ratios) in measurements[1..].iter().zip(&mut ratios) {
            let ratio = theirs.milliseconds / measurements[0].milliseconds;
            print!(" {} {ratio:.2} |", cells(*theirs));
            ratios.push(ratio);
        }
        println!();
    }
    let means = ratios.iter().map(|ratios| format!(" | | **{:.2}** |", geometric_mean(ratios)));
    println!("| **geometric mean** | | |{}", means.collect::<String>());
    Ok(())
}

/// Prints how long a whole process takes to print one line.
pub fn compare_start_up(bench: &Bench, peers: &[Peer]) -> Result {
    /// A run this short is cheap and noisy.
    const MORE_RUNS: usize = 100;
    let text = "print(\"hi\");\n";
    bench.save("hi.lua", text)?;
    let jobs = jobs(bench, peers, &bench.save("hi.hulk", text)?, "hi");
    let names = ["hulk".into()].into_iter().chain(peers.iter().map(|peer| peer.name()));
    print_head(&["`print(\"hi\");` under", "ms"]);
    for (name, measurement) in names.zip(measure::interleaved(&jobs, bench.runs * MORE_RUNS)?) {
        println!("| {name} | {:.2} |", measurement.milliseconds);
    }
    Ok(())
}

/// `hulk` on `file`, then each peer on its Lua twin.
fn jobs(bench: &Bench, peers: &[Peer], file: &Path, expected: &str) -> Vec<Job> {
    let twin = file.with_extension("lua");
    let theirs = peers.iter().map(|peer| Job::new(peer.0[0], &peer.0[1..], &twin, expected));
    [bench.job(&[], file, expected)].into_iter().chain(theirs).collect()
}
