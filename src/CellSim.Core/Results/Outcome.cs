using System.Runtime.CompilerServices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Results;

/// <summary>
/// What happened in one step at a device, or at a sum of devices. Powers are means over the step. Each number has a slot: first
/// those of the closed loop, which have properties here, and then the devices' own results, which <see cref="ResultSlots"/>
/// places.
/// </summary>
internal struct Outcome : IEquatable<Outcome>
{
    /// <summary>A fixed size keeps an outcome free of references, which matters for the speed of a run.</summary>
    public const int SlotCount = 44;

    private Slots _slots;

    /// <summary>The names of the closed loop's slots, in their order.</summary>
    public static IReadOnlyList<string> LoopSlotNames { get; } =
    [
        "baseline_kw",
        "actual_kw",
        "dispatched_kw",
        "committed_kw",
        "rebound_kw",
        "absolute_rebound_kw",
        "dimmed_kw",
        "own_balancing_kw",
        "home_request_kw",
        "energy_balance_error_kwh",
        "offer_up_ignoring_outages_kw",
        "offer_down_ignoring_outages_kw",
        "up_lost_to_empty_stores_kw",
        "down_lost_to_full_stores_kw",
        "cut_make_up_kw",
        "dimmed_homes",
        "bill_change_eur_per_h",
        "wear_eur_per_h",
    ];

    /// <summary>Net draw if there had never been a request or a fault.</summary>
    public double BaselineKw { readonly get => _slots[0]; set => _slots[0] = value; }

    /// <summary>Net draw; negative for feed-in.</summary>
    public double ActualKw { readonly get => _slots[1]; set => _slots[1] = value; }

    /// <summary>The flexibility that was ordered: positive for up.</summary>
    public double DispatchedKw { readonly get => _slots[2]; set => _slots[2] = value; }

    /// <summary>The part of the dispatch that follows from a promise made in an earlier step, for an event.</summary>
    public double CommittedKw { readonly get => _slots[3]; set => _slots[3] = value; }

    /// <summary>Deviation from the baseline that nobody asked for. Devices of opposite sign cancel.</summary>
    public double ReboundKw { readonly get => _slots[4]; set => _slots[4] = value; }

    /// <summary>See <see cref="LoopResults.AbsoluteRebound"/>.</summary>
    public double AbsoluteReboundKw { readonly get => _slots[5]; set => _slots[5] = value; }

    /// <summary>See <see cref="LoopResults.Dimmed"/>.</summary>
    public double DimmedKw { readonly get => _slots[6]; set => _slots[6] = value; }

    /// <summary>See <see cref="LoopResults.OwnBalancing"/>.</summary>
    public double OwnBalancingKw { readonly get => _slots[7]; set => _slots[7] = value; }

    /// <summary>See <see cref="LoopResults.HomeRequest"/>.</summary>
    public double HomeRequestKw { readonly get => _slots[8]; set => _slots[8] = value; }

    /// <summary>See <see cref="LoopResults.BalanceError"/>.</summary>
    public double BalanceErrorKwh { readonly get => _slots[9]; set => _slots[9] = value; }

    /// <summary>The devices' one-step up offers. A device that is out of order counts with what it would have offered.</summary>
    public double OfferUpIgnoringOutagesKw { readonly get => _slots[10]; set => _slots[10] = value; }

    /// <summary>The same for down; zero or less.</summary>
    public double OfferDownIgnoringOutagesKw { readonly get => _slots[11]; set => _slots[11] = value; }

    /// <summary>How much more up the devices would have offered for one step if their stores were endless.</summary>
    public double UpLostToEmptyStoresKw { readonly get => _slots[12]; set => _slots[12] = value; }

    /// <summary>The same for down; zero or less.</summary>
    public double DownLostToFullStoresKw { readonly get => _slots[13]; set => _slots[13] = value; }

    /// <summary>Power that would have made up for earlier dimming, and was cut off again. It is no part of the rebound.</summary>
    public double CutMakeUpKw { readonly get => _slots[14]; set => _slots[14] = value; }

    /// <summary>See <see cref="LoopResults.DimmedHomes"/>.</summary>
    public double DimmedHomes { readonly get => _slots[15]; set => _slots[15] = value; }

    /// <summary>The homes' bills under the tariff, less the baseline's.</summary>
    public double BillChangeEurPerHour { readonly get => _slots[16]; set => _slots[16] = value; }

    /// <summary>The wear of the energy cycled at the meter, less the baseline's.</summary>
    public double WearEurPerHour { readonly get => _slots[17]; set => _slots[17] = value; }

    /// <summary>What the meters show of the flexibility: positive for up.</summary>
    public readonly double DeliveredKw => BaselineKw - ActualKw;

    /// <summary>The part of the delivery that is neither dispatch, rebound nor dimming.</summary>
    public readonly double FaultKw =>
        DeliveredKw - DispatchedKw - ReboundKw - DimmedKw is var kw && Math.Abs(kw) >= Offer.NegligibleKw ? kw : 0;

    public double this[int slot] { readonly get => _slots[slot]; set => _slots[slot] = value; }

    public static bool operator ==(Outcome left, Outcome right) => left.Equals(right);

    public static bool operator !=(Outcome left, Outcome right) => !left.Equals(right);

    public void Add(in Outcome other) => Vectors.Add(_slots, other._slots);

    /// <param name="archive">Where to write or read.</param>
    /// <param name="name">Of this outcome in the archive.</param>
    /// <param name="slotNames">Of the slots in use, in their order.</param>
    public void Persist(Archive archive, string name, string[] slotNames) =>
        archive.NamedNumbers(name, slotNames, _slots[..slotNames.Length]);

    public readonly bool Equals(Outcome other) => ((ReadOnlySpan<double>)_slots).SequenceEqual(other._slots);

    public override readonly bool Equals(object? obj) => obj is Outcome other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(BaselineKw, ActualKw);

    [InlineArray(SlotCount)]
    private struct Slots
    {
        private double _first;
    }
}
