using System.Reflection;
using System.Runtime.Loader;
using CellSim.Core.Strategies;
using CellSim.Input.Diagnostics;

namespace CellSim.Cli.Strategies;

/// <summary>Loads a user's assembly with its own dependencies, but with the tool's CellSim.Core.</summary>
internal sealed class AssemblyStrategies : AssemblyLoadContext
{
    private readonly AssemblyDependencyResolver _dependencies;

    private AssemblyStrategies(string path) => _dependencies = new AssemblyDependencyResolver(path);

    /// <summary>Every public class in it that is a strategy and has a constructor without parameters.</summary>
    /// <exception cref="InputException">It can't be loaded, or has none.</exception>
    public static IReadOnlyList<(string Name, Func<IDispatchStrategy> Create)> Find(string path, Place place)
    {
        const string Remedy =
            "Name a .NET 10 assembly with a public class that implements IDispatchStrategy and takes no arguments.";
        if (!File.Exists(path))
        {
            throw new InputException(place, $"There is no file {Path.GetFullPath(path)}.", Remedy);
        }

        try
        {
            string fullPath = Path.GetFullPath(path);
            (string, Func<IDispatchStrategy>)[] found =
                [.. new AssemblyStrategies(fullPath).LoadFromAssemblyPath(fullPath).GetExportedTypes()
                .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IDispatchStrategy)))
                .Select(type => type.GetConstructor([]))
                .OfType<ConstructorInfo>()
                .Select(Describe)];
            return found.Length > 0 ? found : throw new InputException(place, "It has no strategy.", Remedy);
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(place, $"It can't be loaded: {error.Message.Trim()}", Remedy);
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name != typeof(IDispatchStrategy).Assembly.GetName().Name
        && _dependencies.ResolveAssemblyToPath(assemblyName) is { } path
            ? LoadFromAssemblyPath(path)
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _dependencies.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static (string Name, Func<IDispatchStrategy> Create) Describe(ConstructorInfo constructor)
    {
        IDispatchStrategy Create() => (IDispatchStrategy)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [], null);
        IDispatchStrategy sample = Create();
        using (sample as IDisposable)
        {
            return (sample.Name, Create);
        }
    }
}
