mod leaders;
mod time_notes;
