//! A program's side of docs/protocol.md.

use std::io::{stdin, stdout, BufWriter, Read, Write};
use std::sync::mpsc::{channel, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

/// Returns the value of the argument NAME=VALUE.
pub fn setting(name: &str) -> Option<String> {
    env::args().find_map(|word| Some(word.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
}

pub fn is_set(name: &str, value: &str) -> bool {
    setting(name).as_deref() == Some(value)
}

pub fn number(name: &str) -> Option<usize> {
    setting(name).map(|text| text.parse().expect("a whole number"))
}

pub fn refuse(why: &str) -> ! {
    println!(r#"{{"cannot":"{why}"}}"#);
    process::exit(0)
}

/// Returns the most memory that the process has held, or 0 where the system does not tell.
pub fn peak_bytes() -> i64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    1024 * kibibytes.map_or(0, |text| text.parse().unwrap_or(0))
}

pub struct Problem {
    pub dims: usize,
    /// The bounds of the set to index, and then of the set to query with.
    pub sets: [Vec<f64>; 2],
    /// What the peak of memory leaves out.
    pub loaded_bytes: i64,
    index_updates: bool,
}

/// A result with 4 bytes a pair: for one query after another, what it found.
/// A join finds pairs in any order, and stores them in `joined` instead, with the indexed box first.
pub struct Lists {
    pub found: Vec<u32>,
    pub joined: Vec<(u32, u32)>,
    ends: Vec<(u32, usize)>,
}

impl Lists {
    pub fn end_query(&mut self, id: u32) {
        self.ends.push((id, self.found.len()));
    }

    fn each_pair(&self, index_updates: bool, mut visit: impl FnMut(u32, u32)) {
        let mut pair = |found, query| if index_updates { visit(query, found) } else { visit(found, query) };
        self.joined.iter().for_each(|&(found, query)| pair(found, query));
        let mut from = 0;
        for &(query, to) in &self.ends {
            self.found[from..to].iter().for_each(|&found| pair(found, query));
            from = to;
        }
    }
}

impl Problem {
    pub fn read(dimensions: &[usize]) -> Problem {
        let mut header = String::new();
        stdin().read_line(&mut header).expect("a header");
        let sizes_after = |&dims: &usize| Some((dims, header.strip_prefix(&format!("ddm-1 list 1 {dims} "))?));
        let Some((dims, sizes)) = dimensions.iter().find_map(sizes_after) else {
            refuse(&format!("I speak ddm-1, and give a list in {dimensions:?} dimensions on one thread"))
        };
        let mut sizes = sizes.split_whitespace().map(|size| size.parse::<usize>().expect("a size"));
        let mut input = stdin().lock();
        let mut sets = [(); 2].map(|()| {
            let read_bound = |_| {
                let mut bytes = [0; 8];
                input.read_exact(&mut bytes).expect("a bound");
                f64::from_le_bytes(bytes)
            };
            (0..2 * dims * sizes.next().expect("a size")).map(read_bound).collect()
        });
        let index_updates = is_set("index", "updates");
        if index_updates {
            sets.swap(0, 1);
        }
        Problem { dims, sets, loaded_bytes: peak_bytes(), index_updates }
    }

    /// Serves requests until the input ends. Only work is timed. What it returns is freed afterwards.
    pub fn serve<T>(&self, queries: usize, mut work: impl FnMut(&mut Lists) -> T) {
        let room = number("pairs").unwrap_or(0);
        // A join has no queries.
        let (found, joined) = if queries == 0 { (0, room) } else { (room, 0) };
        let mut lists = Lists { found: Vec::with_capacity(found), joined: Vec::with_capacity(joined), ends: Vec::with_capacity(queries) };
        println!("{{}}");
        for request in stdin().lines() {
            let request = request.expect("a request");
            let (want, cut_off) = request.split_once(' ').expect("two words");
            lists.found.clear();
            lists.joined.clear();
            lists.ends.clear();
            let seconds = time(cut_off.parse().expect("a cut-off"), || work(&mut lists));

            let mut out = BufWriter::new(stdout().lock());
            let (pairs, peak) = (lists.found.len() + lists.joined.len(), peak_bytes() - self.loaded_bytes);
            let reply = format!(r#""seconds":{seconds},"pairs":{pairs},"peak_bytes":{peak}"#);
            if want == "checksum" {
                let mut sum = 0u64;
                lists.each_pair(self.index_updates, |s, u| sum = sum.wrapping_add(checksum(s.into(), u.into())));
                writeln!(out, r#"{{{reply},"checksum":{sum}}}"#).expect("a reader");
            } else {
                writeln!(out, "{{{reply}}}").expect("a reader");
                lists.each_pair(self.index_updates, |s, u| out.write_all([s, u].map(u32::to_le_bytes).as_flattened()).expect("a reader"));
            }
            out.flush().expect("a reader");
        }
    }
}

/// Returns the seconds that work takes. If they pass a cut-off above 0, it says so and ends the process.
fn time<T>(cut_off: f64, work: impl FnOnce() -> T) -> f64 {
    let (running, ended) = channel::<()>();
    let alarm = thread::spawn(move || {
        if cut_off > 0.0 && ended.recv_timeout(Duration::from_secs_f64(cut_off)) == Err(RecvTimeoutError::Timeout) {
            println!(r#"{{"cut_off":true}}"#);
            process::exit(0);
        }
    });
    let start = Instant::now();
    let _index = work();
    let seconds = start.elapsed().as_secs_f64();
    drop(running);
    alarm.join().expect("the alarm's end");
    seconds
}

fn checksum(subscription: u64, update: u64) -> u64 {
    let group_key = mix(subscription / 32 * 2 + 1) & 0xffff_ffff | 1;
    (group_key << (subscription % 32)).wrapping_mul(mix(2 * update + 2) | 1)
}

fn mix(x: u64) -> u64 {
    let x = x.wrapping_mul(0x9e3779b97f4a7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58476d1ce4e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d049bb133111eb);
    x ^ x >> 31
}
