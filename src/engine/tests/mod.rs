mod agreement;
mod assertions;
mod chances;
mod equivalence;
mod families;
mod one_story;
mod plain;
mod small_programs;
