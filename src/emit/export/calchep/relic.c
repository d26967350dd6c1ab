// A main program for micrOMEGAs 6: the relic density, and the cross-sections on protons and neutrons.
// With the argument 0 it leaves out final states that have a virtual W or Z boson.

#include "../include/micromegas.h"
#include "../include/micromegas_aux.h"
#include "lib/pmodel.h"

static const double NUCLEON_MASS = 0.939;       // GeV
static const double PICOBARNS = 3.8937966e8;    // in 1/GeV^2
static const double CUT_OFF = 1e-4;             // the least Boltzmann factor of a coannihilation

static void print_direct_detection(char *name)
{
    double proton[2], proton_spin[2], neutron[2], neutron_spin[2];
    double mass = pMass(name), reduced = NUCLEON_MASS * mass / (NUCLEON_MASS + mass);
    double factor = 4 / M_PI * PICOBARNS * reduced * reduced;

    if (nucleonAmplitudes(name, proton, proton_spin, neutron, neutron_spin)) {
        printf("%s: micrOMEGAs has no amplitudes on nucleons\n", name);
        return;
    }
    printf("%s on protons:  SI %.4e pb, SD %.4e pb\n", name, factor * pow(proton[0], 2), 3 * factor * pow(proton_spin[0], 2));
    printf("%s on neutrons: SI %.4e pb, SD %.4e pb\n", name, factor * pow(neutron[0], 2), 3 * factor * pow(neutron_spin[0], 2));
}

static double relic_density(int *error)
{
    double freeze_out;

    if (Ncdm == 1)
        return darkOmega(&freeze_out, 1, CUT_OFF, error);
    return Ncdm == 2 ? darkOmega2(1, CUT_OFF, error) : darkOmegaN(1, CUT_OFF, error);
}

int main(int count, char **arguments)
{
    char name[32];
    int error = 0;

    VWdecay = VZdecay = count > 1 ? atoi(arguments[1]) : 1;
    if (sortOddParticles(name) || Ncdm == 0) {
        printf("micrOMEGAs has found no dark matter, or cannot work out a parameter\n");
        return 1;
    }
    double omega = relic_density(&error);
    printf("Omega h^2 = %.4e\n", omega);
    if (error)
        printf("micrOMEGAs reports the error %d\n", error);

    for (int sector = 1; sector <= Ncdm; sector++) {
        int spin, charge, colour;

        if (!CDM[sector])
            continue;
        qNumbers(CDM[sector], &spin, &charge, &colour);
        printf("%s has a mass of %.6g GeV\n", CDM[sector], pMass(CDM[sector]));
        if (charge == 0 && colour == 1)
            print_direct_detection(CDM[sector]);
    }
    return omega > 0 ? 0 : 1;
}
