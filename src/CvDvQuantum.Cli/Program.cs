return new System.CommandLine.RootCommand("Hybrid oscillator-qubit circuits.").Parse(args).Invoke();
