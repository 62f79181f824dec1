using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using CellSim.Core.Flexibility;

namespace CellSim.Tests;

public sealed class ArchitectureTests
{
    private static readonly Assembly CoreAssembly = typeof(Offer).Assembly;

    [Fact]
    public void Core_references_only_the_framework_and_NodaTime() => Assert.All(
        CoreAssembly.GetReferencedAssemblies(), reference => Assert.Matches(@"^(System(\..+)?|NodaTime)$", reference.Name));

    [Fact]
    public void Core_uses_no_file_console_or_network_type()
    {
        using var file = new PEReader(File.OpenRead(CoreAssembly.Location));
        MetadataReader metadata = file.GetMetadataReader();
        string[] used = [.. metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];

        Assert.Contains("System.Math", used);
        Assert.All(used, type => Assert.DoesNotMatch(@"^System\.(IO\.|Net\.|Console$)", type));
    }

    [Theory]
    [InlineData("CellSim.Input")]
    [InlineData("CellSim.Actors")]
    [InlineData("CellSim.Optimization")]
    [InlineData("CellSim.Reporting")]
    public void A_project_beside_Core_references_only_Core_and_has_no_public_type(string project)
    {
        var assembly = Assembly.Load(project);

        Assert.Equal(
            ["CellSim.Core"],
            assembly.GetReferencedAssemblies().Select(reference => reference.Name!)
                .Where(name => name.StartsWith("CellSim", StringComparison.OrdinalIgnoreCase)));
        Assert.Empty(assembly.GetExportedTypes());
    }
}
