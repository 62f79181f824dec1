using CellSim.Core.Planning;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>The rating of a converter, cable or transformer.</summary>
internal static class ApparentPower
{
    public static void Limit(
        LinearModel model, CirclePolygon polygon, Linear kw, Linear kvar, double ratingKva, Requirement? name = null)
    {
        double reachKva = polygon.SideDistance * ratingKva;
        foreach ((double p, double q) in polygon.Normals)
        {
            model.Between(-reachKva, (p * kw) + (q * kvar), reachKva, name);
        }
    }
}
