using System.CommandLine;

var root = new RootCommand("Bayesian analysis of count compositions over time.");
return root.Parse(args).Invoke();
