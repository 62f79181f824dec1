using System.Text.Json;

namespace CellSim.Input.Diagnostics;

/// <summary>The members of an enum as users write them: <c>previous-day</c> for <c>PreviousDay</c>.</summary>
internal static class EnumWords
{
    public static string Of<T>(T member)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    /// <summary>Null if the word is none of them.</summary>
    public static T? Find<T>(string? word)
        where T : struct, Enum => Enum.GetValues<T>().Where(member => Of(member) == word).Cast<T?>().FirstOrDefault();
}
