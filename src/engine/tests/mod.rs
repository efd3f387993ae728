mod agreement;
mod equivalence;
mod families;
