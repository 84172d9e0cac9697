using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The true values behind simulated counts, in the order of a fit's tables.</summary>
internal static class TruthTables
{
    public static void WriteStates(Stream stream, Simulation simulation, Coordinates coordinates)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("series", "time", "state", "category", "value");
        var categories = coordinates.NamesFor(simulation.Counts.Categories);
        List<(double[,] Values, byte[][] Labels)> states = [];
        foreach (string state in simulation.StateNames)
        {
            byte[][] labels = [.. categories.Select(category => CsvWriter.Label(state, category))];
            states.Add((simulation.States(state, coordinates), labels));
        }

        for (int row = 0; row < simulation.Counts.Rows.Length; row++)
        {
            byte[] occasion = CsvWriter.Label(simulation.Counts.Rows[row].Occasion);
            foreach ((double[,] values, byte[][] labels) in states)
            {
                for (int column = 0; column < labels.Length; column++)
                {
                    csv.Field(occasion);
                    csv.Field(labels[column]);
                    csv.Numbers(values[row, column]);
                    csv.EndRow();
                }
            }
        }
    }

    public static void WriteParameters(Stream stream, Simulation simulation)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("name", "value");
        foreach ((string name, double value) in simulation.Parameters)
        {
            csv.Field(CsvWriter.Label(name));
            csv.Numbers(value);
            csv.EndRow();
        }
    }
}
