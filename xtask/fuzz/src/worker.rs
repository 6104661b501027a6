//! Runs trials, in a process that may well die of one.

use std::io::{self, Write};

use crate::property::Property;

/// Ends each note to the supervisor. It is in no UTF-8 text.
pub const END_OF_NOTE: u8 = 0xFF;

/// The seeds from `first` on, or those among them of the properties whose names begin with `only`.
pub fn seeds(first: u64, only: Option<&str>) -> impl Iterator<Item = u64> {
    (first..=u64::MAX)
        .filter(move |seed| only.is_none_or(|it| Property::for_seed(*seed).name.starts_with(it)))
}

/// Tries each of [`seeds`] until one fails.
///
/// Before it makes a trial it writes the seed to standard output, and before it runs the trial its
/// program too. So the last note says what was going on, however the process ends.
pub fn work(first: u64, only: Option<&str>) -> io::Result<bool> {
    let mut notes = io::stdout().lock();
    let mut note = |text: String| {
        notes.write_all(&[text.as_bytes(), &[END_OF_NOTE]].concat()).and_then(|()| notes.flush())
    };
    for seed in seeds(first, only) {
        let property = Property::for_seed(seed);
        note(format!("{seed} ({})\n", property.name))?;
        let trial = (property.trial)(seed);
        note(format!("{seed} ({})\n{trial}", property.name))?;
        if let Err(reason) = trial.run() {
            eprintln!("{reason}");
            return Ok(false);
        }
    }
    Ok(true)
}

/// Shows the trial of `seed`, runs it, and tells whether it passed.
pub fn replay(seed: u64) -> bool {
    let trial = (Property::for_seed(seed).trial)(seed);
    println!("{trial}");
    trial.run().inspect_err(|reason| eprintln!("{reason}")).is_ok()
}
