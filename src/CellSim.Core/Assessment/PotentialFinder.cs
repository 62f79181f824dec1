using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Reserves;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Assessment;

/// <summary>Works out the potential of a home's devices in every step and case.</summary>
internal sealed class PotentialFinder(RunRules rules, IReadOnlyList<AssessmentCase> cases, ReservePlanner reserves)
{
    private readonly TimeGrid _time = rules.Time;

    public AreaSamples Samples { get; } = new(rules.Time);

    /// <summary>For how many steps <see cref="Potential.LargestKw"/> is held.</summary>
    public static int HeldSteps(TimeGrid time) => Math.Min(time.HorizonSteps, time.StepsCovering(Duration.FromMinutes(15)));

    /// <summary>A potential of nothing, to add others to.</summary>
    public Potential Empty() => new(_time.Count, Samples.Steps.Length, [.. cases.Select(_ => new UpAndDown(_time.Count))]);

    /// <summary>In the order of the home's devices.</summary>
    public Potential[] OfDevices(HouseholdSpec home)
    {
        Potential[] devices = [.. home.Devices.Select(
            _ => new Potential(_time.Count, Samples.Steps.Length, new UpAndDown[cases.Count]) { Devices = 1 })];

        // No case changes a schedule, so a device offers the same in all cases that leave it as it is.
        var found = new Dictionary<DeviceSpec, UpAndDown>();
        foreach ((int index, AssessmentCase each) in cases.Index())
        {
            HouseholdSpec changed = each.Apply(home, reserves);
            int[] anew = [.. Enumerable.Range(0, devices.Length).Where(device => !found.ContainsKey(changed.Devices[device]))];
            foreach ((int device, DeviceSpec spec) in changed.Devices.Index())
            {
                devices[device].OneStepKw[index] = found[spec] = found.GetValueOrDefault(spec) ?? new UpAndDown(_time.Count);
            }

            if (index == 0)
            {
                FindAll(new GaplessHome(changed), devices);
            }
            else if (anew.Length > 0)
            {
                FindOneStepOffers(new GaplessHome(changed), anew, devices, index);
            }
        }

        return devices;
    }

    private void FindOneStepOffers(GaplessHome home, int[] wanted, Potential[] devices, int caseIndex)
    {
        var schedule = new HomeOnSchedule(home, rules);
        for (int step = 0; step < _time.Count; step++)
        {
            schedule.MoveTo(step);
            foreach (int device in wanted)
            {
                devices[device].OneStepKw[caseIndex].Set(step, schedule.OfferOf(device, 1), 0);
            }
        }
    }

    private void FindAll(GaplessHome home, Potential[] devices)
    {
        var schedule = new HomeOnSchedule(home, rules);
        double[] meanGain = new double[devices.Length];
        int heldSteps = HeldSteps(_time);
        for (int step = 0; step < _time.Count; step++)
        {
            schedule.MoveTo(step);
            int sample = Array.BinarySearch(Samples.Steps, step);
            for (int device = 0; device < devices.Length; device++)
            {
                Potential potential = devices[device];
                Offer offer = schedule.OfferOf(device, sample < 0 ? heldSteps : _time.HorizonSteps);
                potential.OneStepKw[0].Set(step, offer, 0);
                potential.LargestKw.Set(step, offer, Math.Min(heldSteps, offer.Steps) - 1);
                potential.DevicesInGap[step] = home.KnownSteps(device, step) == 0 ? 1 : 0;
                meanGain[device] +=
                    (schedule.BaselineOf(device)?[step].Gain ?? home.Spec.Devices[device].HeatPerElectricity(
                        step) ?? 1) / _time.Count;
                if (sample >= 0)
                {
                    potential.AreaKwh.SetAreas(sample, offer, _time.StepHours);
                    potential.DevicesCutShort[sample] = home.KnownSteps(device, step) < offer.Steps ? 1 : 0;
                }
            }
        }

        foreach ((int device, Potential potential) in devices.Index())
        {
            var reference = ReferenceCurves.Of(schedule.StoreOf(device), meanGain[device], _time.HorizonSteps);
            potential.ReferenceAreaKwh.SetAreas(0, reference.Full, _time.StepHours);
            potential.ReferenceAreaKwh.SetAreas(1, reference.Half, _time.StepHours);
        }
    }
}
