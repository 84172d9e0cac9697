using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fenrir.Tests;

/// <summary>The core's folders are layers, and none uses one above it. The compiler does not enforce that.</summary>
public class LayerTests
{
    /// <summary>The core's folders, from the bottom. Any other subfolder belongs to its parent.</summary>
    private static readonly string[] Layers =
    [
        "Messages",
        "Numerics",
        "Data",
        "Models",
        "Design",
        "Fitting",
        "Posteriors",
        "Findings",
        "Diagnostics",
        "Prediction",
        "Simulation",
        "Tracking",
        "Scoring",
        "Json",
        "Kronecker/Problem",
        "Kronecker/Density",
        "Kronecker/States",
        "Kronecker/Metric",
        "Kronecker/Mode",
        "Kronecker/Chains",
        "Kronecker/Exact",
        "Kronecker/Bootstrap",
        "Kronecker/Draws",
        "Kronecker/Checks",
        "Kronecker/Tracking",
        "Kronecker/Family",
        "Factors/Plan",
        "Factors/State",
        "Factors/Moves",
        "Factors/Chains",
        "Factors/Draws",
        "Factors/Tracking",
        "Factors/Family",
        "Front",
    ];

    /// <summary>The folders that each hold a family of models.</summary>
    private static readonly string[] FamilyFolders = ["Kronecker/", "Factors/"];

    /// <summary>Those of the table readers, which stand on the loose files of their project.</summary>
    private static readonly string[] TableLayers =
    [
        "Cells",
        "Formats",
        "Dialects",
        "Times",
        "Layout",
        "Counting",
        "Checks",
        "Whole",
        "Continuation",
    ];

    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly Lazy<CSharpCompilation> Core = new(CompileCore);

    [Fact]
    public void A_folder_uses_only_those_below_it() =>
        SourceFiles.AssertNone(
            SourceFiles.Core.AsParallel().AsOrdered().SelectMany(file => Violations(Core.Value, file, Layers))
        );

    [Fact]
    public void So_does_a_folder_of_the_table_readers()
    {
        string root = Repository.File("src/Fenrir.IO/Tables");
        SyntaxTree Parse(string path) =>
            CSharpSyntaxTree.ParseText(
                File.ReadAllText(path),
                path: Path.GetRelativePath(root, path).Replace('\\', '/')
            );
        SyntaxTree planted = CSharpSyntaxTree.ParseText(
            "namespace Fenrir.IO; class Planted { Frame frame; }",
            path: "Formats/Planted.cs"
        );
        SyntaxTree[] files = [.. SourceFiles.FilesIn("src/Fenrir.IO").Select(Parse), planted];
        CSharpCompilation readers = Compile("Fenrir.IO", files, [], ["Fenrir.IO.dll", "Fenrir.Tests.dll"]);
        IEnumerable<string> faults = files
            .Where(file => !file.FilePath.StartsWith("../", StringComparison.Ordinal))
            .AsParallel()
            .SelectMany(file => Violations(readers, file, TableLayers));

        // The contexts of JSON are left to a source generator.
        Assert.Equal(
            "Formats/Planted.cs:1 uses Frame, from Dialects",
            string.Join(
                '\n',
                faults.Where(fault => !fault.Contains("Json'") && !fault.Contains("JsonSerializerContext"))
            )
        );
    }

    [Theory]
    [InlineData("Data", "object Use() => typeof(Tracker);", "Tracker, from Tracking")]
    [InlineData("Scoring", "object Use(Posterior fit) => fit.Diagnose();", "Diagnose, from Front")]
    [InlineData("Models/Components", "object Use(Model model) => model.Simulate();", "Simulate, from Front")]
    [InlineData("Kronecker/Density", "object Use() => typeof(ExactChain);", "ExactChain, from Kronecker/Exact")]
    [InlineData("Scoring", "object Use() => typeof(PooledFilter);", "PooledFilter, from Kronecker/Tracking")]
    [InlineData("Front", "object Use() => typeof(KroneckerEngine);", "KroneckerEngine, from Kronecker/Family")]
    [InlineData("Kronecker", "", "is in no layer")]
    [InlineData("DataFiles", "", "is in no layer")]
    public void A_planted_violation_is_caught(string folder, string member, string expected) =>
        Assert.Contains(expected, Assert.Single(ViolationsOfPlanted(folder, member)));

    [Fact]
    public void The_lower_part_of_a_partial_type_may_be_used() =>
        Assert.Empty(ViolationsOfPlanted("Models", "object Use(Model model) => model.Components;"));

    [Theory]
    [InlineData("src/Fenrir.IO")]
    [InlineData("src/Fenrir.Charts")]
    [InlineData("src/Fenrir.Cli")]
    public void No_other_project_names_a_type_of_a_family(string project)
    {
        HashSet<string> ofFamilies =
        [
            .. from type in Core.Value.GetSymbolsWithName(_ => true, SymbolFilter.Type)
            where type.ContainingType is null && FamilyOf(LayerOf(type, Layers)) is not null
            select type.Name,
        ];

        Assert.Contains("Uncollapser", ofFamilies);
        SourceFiles.AssertNone(
            from path in SourceFiles.FilesIn(project)
            from name in CSharpSyntaxTree
                .ParseText(File.ReadAllText(path), path: path)
                .GetRoot()
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
            where ofFamilies.Contains(name.Identifier.Text)
            select $"{SourceFiles.Place(name.GetLocation())} names {name}"
        );
    }

    private static string FamilyOf(int layer) =>
        Array.Find(FamilyFolders, folder => layer >= 0 && Layers[layer].StartsWith(folder, StringComparison.Ordinal));

    /// <summary>Only the one file that chooses among the families may reach into one from outside.</summary>
    private static bool MayUse(SyntaxTree file, int used, string[] layers) =>
        used <= LayerOf(file, layers)
        && (
            layers != Layers
            || FamilyOf(used) is null
            || FamilyOf(used) == FamilyOf(LayerOf(file, layers))
            || file.FilePath == "Front/Families.cs"
        );

    private static CSharpCompilation CompileCore()
    {
        XDocument project = XDocument.Load(Repository.File("src/Fenrir/Fenrir.csproj"));
        IEnumerable<string> declared = project.Descendants("Using").Select(item => item.Attribute("Include").Value);
        return Compile("Fenrir", SourceFiles.Core, declared, ["Fenrir.dll", "Fenrir.IO.dll", "Fenrir.Tests.dll"]);
    }

    private static CSharpCompilation Compile(
        string assembly,
        SyntaxTree[] files,
        IEnumerable<string> declared,
        string[] unreferenced
    )
    {
        string usings = string.Concat(ImplicitUsings.Concat(declared).Select(name => $"global using {name};"));

        string[] loadable = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator);
        IEnumerable<string> references = loadable.Where(path => !unreferenced.Contains(Path.GetFileName(path)));
        return CSharpCompilation.Create(
            assembly,
            [.. files, CSharpSyntaxTree.ParseText(usings)],
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
    }

    private static IEnumerable<string> ViolationsOfPlanted(string folder, string member)
    {
        string source = $"namespace Fenrir; class Planted {{ {member} }}";
        SyntaxTree file = CSharpSyntaxTree.ParseText(source, path: $"{folder}/Planted.cs");
        return Violations(Core.Value.AddSyntaxTrees(file), file, Layers);
    }

    private static IEnumerable<string> Violations(Compilation core, SyntaxTree file, string[] layers)
    {
        if (LayerOf(file, layers) < 0)
        {
            return [$"{file.FilePath} is in no layer"];
        }

        // A name that does not bind could hide a violation. A body that is left to a source generator cannot.
        const string MissingBody = "CS8795";
        SemanticModel model = core.GetSemanticModel(file);
        IEnumerable<string> errors =
            from diagnostic in model.GetDiagnostics()
            where diagnostic.Severity == DiagnosticSeverity.Error && diagnostic.Id != MissingBody
            select diagnostic.ToString();

        IEnumerable<string> upward =
            from node in file.GetRoot().DescendantNodes()
            where node is ExpressionSyntax or ConstructorInitializerSyntax
            let symbol = model.GetSymbolInfo(node).Symbol
            where symbol is not (null or INamespaceSymbol) && !MayUse(file, LayerOf(symbol, layers), layers)
            let place = SourceFiles.Place(node.GetLocation())
            select $"{place} uses {symbol.Name}, from {layers[LayerOf(symbol, layers)]}";
        return errors.Concat(upward).Distinct();
    }

    private static int LayerOf(SyntaxTree file, string[] layers) =>
        Array.FindIndex(layers, layer => file.FilePath.StartsWith(layer + "/", StringComparison.Ordinal));

    /// <summary>A member is where it is declared, and a partial type is where its lowest part is.</summary>
    private static int LayerOf(ISymbol symbol, string[] layers)
    {
        IEnumerable<Location> parts = symbol.OriginalDefinition.Locations.Where(location => location.IsInSource);
        return parts.Select(part => LayerOf(part.SourceTree, layers)).DefaultIfEmpty(-1).Min();
    }
}
