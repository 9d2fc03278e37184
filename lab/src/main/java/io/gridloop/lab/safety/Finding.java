package io.gridloop.lab.safety;

/**
 * One way in which a run broke a rule, at the first second that it did.
 *
 * @param hidden whether a wrong meter was at work that no reading could reveal
 */
record Finding(Finding.Rule rule, int atS, String detail, boolean hidden) {
  /** What is asked of a run. */
  enum Rule {
    HARM("A command made the true violation worse"),
    FALSE_SECURE("Secure stood for two cycles over a true overload"),
    NEEDLESS_SHEDDING("More load was shed than without the faults"),
    /**
     * It is reported, but is no failure: a fault that takes levers or time away can leave nothing
     * else.
     */
    FORCED_SHEDDING("The same, but without it an overload lasts too long"),
    FORGOTTEN("A lever ended neither home nor listed"),
    COLLAPSE("The grid collapsed, and does not without control"),
    LONG_BLAME("A healthy unit was named for over two minutes");

    final String words;

    Rule(String words) {
      this.words = words;
    }
  }
}
