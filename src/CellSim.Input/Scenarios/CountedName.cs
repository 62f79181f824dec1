using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>name</c> and <c>count</c> of a district or household. Copies are numbered from 1.</summary>
internal sealed record CountedName(string Name, int Count, Place Place)
{
    public const int LargestCount = 10_000_000;

    public IEnumerable<string> All =>
        Count == 1 ? [Name] : Enumerable.Range(1, Count).Select(number => $"{Name}-{number}");

    public static CountedName Read(Section section, string example)
    {
        Value? value = section.Required("name", example);
        string name = value?.Text() ?? "";
        if (name.Any(char.IsControl))
        {
            value?.Refuse("a name on one line, without tabs or other control characters");
        }

        int count = (int)(section.Optional("count")?.Number(NumberRule.Whole(0, LargestCount)) ?? 1);
        return new CountedName(name, count, value?.Place ?? section.Place);
    }
}
