using CellSim.Core.Flexibility;

namespace CellSim.Core.Markets;

/// <summary>Charge management whose answers are checked, and whose failures name it.</summary>
internal sealed class GuardedChargeManager(IChargeManager manager)
{
    /// <summary>Beyond any pool, and small enough that the books stay finite.</summary>
    private const double LargestKw = 1e12;

    private readonly UserCode _code = new($"The charge management {manager.Name}");

    public double Trade(ChargeProblem problem)
    {
        double tradedKw;
        try
        {
            tradedKw = manager.Trade(problem);
        }
        catch (Exception cause)
        {
            throw _code.Failure("failed", cause);
        }

        return Math.Abs(tradedKw) <= LargestKw
            ? Math.Abs(tradedKw) < Offer.NegligibleKw ? 0 : tradedKw
            : throw new ArithmeticException($"The charge management {manager.Name} answered {tradedKw}.");
    }

    /// <summary>Saves or restores what it remembers, if it offers that. Returns whether the archive has it.</summary>
    public bool Persist(Archive archive) => manager is IStatefulChargeManager stateful
        ? _code.Persist(archive, "charge_manager", stateful.SaveState, stateful.RestoreState)
        : _code.Persist(archive, "charge_manager", null, null);
}
