static double efficiency(void) { return 0.5; }
