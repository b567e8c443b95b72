mod gtree;
mod network;
mod progress;
mod search;
mod wording;
