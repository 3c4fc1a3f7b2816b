"""RDKit's answers, as an oracle for the tests and a peer for the benchmark."""
import csv
import gzip
import os
import random
import sys
import time

from rdkit import Chem, RDConfig, RDLogger


def molecules(path):
    opener = gzip.open if path.endswith(".gz") else open
    if ".smi" in path:
        return (Chem.MolFromSmiles(line.split()[0]) for line in opener(path, "rt"))
    return Chem.ForwardSDMolSupplier(opener(path, "rb"))


def hits(path, *patterns):
    queries = [Chem.MolFromMolFile(name) for name in patterns]
    for number, m in enumerate(molecules(path), 1):
        print(number, "".join("-" if m is None else "01"[m.HasSubstructMatch(q)] for q in queries))


def atoms(path):
    for m in molecules(path):
        print(" ".join(f"{a.GetIsAromatic():d}{a.IsInRing():d}{a.GetTotalNumHs()}" for a in m.GetAtoms()))


def copies(path, prefix):
    """Writes each molecule in other orders and spellings, titled with its canonical SMILES."""
    random.seed(1)
    with open(prefix + ".smi", "w") as smiles, Chem.SDWriter(prefix + ".sdf") as sdf:
        for m in molecules(path):
            Chem.RemoveStereochemistry(m)
            title = Chem.MolToSmiles(m)
            for copy in (m, Chem.AddHs(m)):
                copy = Chem.RenumberAtoms(copy, random.sample(range(copy.GetNumAtoms()), copy.GetNumAtoms()))
                print(Chem.MolToSmiles(copy, canonical=False), title, file=smiles)
            copy.SetProp("_Name", title)
            sdf.write(copy)


def smarts(path, patterns):
    """Prints the numbers of a molecule and a pattern for each hit."""
    queries = [Chem.MolFromSmarts(line.split()[0], mergeHs=True) for line in open(patterns)]
    for number, m in enumerate(molecules(path), 1):
        for index, query in enumerate(queries if m else [], 1):
            if m.HasSubstructMatch(query):
                print(number, index)


def pains(folder, most=10000):
    """Copies the PAINS patterns and their molecules as pains.smarts and pains.smi."""
    for source, name in (("wehi_pains.csv", "pains.smarts"), ("test_data/wehi_mols.csv", "pains.smi")):
        with open(os.path.join(folder, name), "w") as out:
            for row in list(csv.reader(open(os.path.join(RDConfig.RDDataDir, "Pains", source))))[:int(most)]:
                print(*row, file=out)


def drugs():
    """Returns three series of related drugs, and a screening library."""
    root = os.path.dirname(RDConfig.RDDataDir.rstrip("/"))
    paths = ("Projects/DbCLI/testData/bzr.sdf", "Contrib/PBF/testData/egfr.sdf")
    series = [[Chem.MolToSmiles(m) for m in molecules(os.path.join(root, path)) if m] for path in paths]
    series.append([line.split()[1] for line in open(os.path.join(root, "Contrib/Fastcluster/cdk2.smi"))])
    return series + [[row[0] for row in csv.reader(open(os.path.join(root, "Data/Pains/test_data/wehi_mols.csv")))]]


def common(pairs, *flags):
    """Prints random pairs of drugs, the bonds of their largest common substructure or - after 2 s, and the seconds."""
    from rdkit.Chem import rdFMCS
    random.seed(1)
    series = drugs()
    settings = rdFMCS.MCSParameters()
    settings.Timeout = 2
    settings.BondTyper = rdFMCS.BondCompare.CompareAny if "--any-bond" in flags else rdFMCS.BondCompare.CompareOrderExact
    settings.AtomCompareParameters.RingMatchesRingOnly = "--ring-matches-ring" in flags
    settings.BondCompareParameters.RingMatchesRingOnly = "--ring-matches-ring" in flags or "--complete-rings" in flags
    settings.BondCompareParameters.CompleteRingsOnly = "--complete-rings" in flags
    for i in range(int(pairs)):
        # Half of the pairs are of one series.
        pair = random.choice(series[i % 4]), random.choice(series[(i + i // 4 % 2) % 4])
        start = time.perf_counter()
        result = rdFMCS.FindMCS([Chem.MolFromSmiles(text) for text in pair], settings)
        print(*pair, "-" if result.canceled else result.numBonds, time.perf_counter() - start)


def arrangements(text):
    """Yields up to 64 ways to mark all centres and double bonds. RDKit's own enumeration misses those that depend on each other."""
    from rdkit.Chem import EnumerateStereoisomers as stereo
    options = stereo.StereoEnumerationOptions(maxIsomers=64, rand=1, onlyUnassigned=False)
    bases = list({tuple(b.GetStereo() for b in m.GetBonds()): m for m in stereo.EnumerateStereoisomers(Chem.MolFromSmiles(text), options)}.values())
    centres = [e.centeredOn for e in Chem.FindPotentialStereo(Chem.MolFromSmiles(text)) if e.type == Chem.StereoType.Atom_Tetrahedral]
    ways = len(bases) << len(centres)
    for way in random.sample(range(ways), min(ways, 64)):
        m = Chem.Mol(bases[way >> len(centres)])
        for i, centre in enumerate(centres):
            m.GetAtomWithIdx(centre).SetChiralTag(Chem.ChiralType.values[1 + (way >> i & 1)])
        Chem.AssignStereochemistry(m, cleanIt=True, force=True)
        yield m


def isomers(prefix, *structures):
    """Writes stereoisomers in random spellings, with wedges and in space, each titled with its canonical SMILES."""
    from rdkit.Chem import AllChem
    random.seed(1)
    with open(prefix + ".smi", "w") as smiles, Chem.SDWriter(prefix + ".sdf") as sdf:
        for text in structures:
            for isomer in arrangements(text):
                m = Chem.MolFromSmiles(Chem.MolToSmiles(isomer))
                title = Chem.MolToSmiles(m)
                for copy in (m, m, Chem.AddHs(m)):
                    copy = Chem.RenumberAtoms(copy, random.sample(range(copy.GetNumAtoms()), copy.GetNumAtoms()))
                    copy.SetProp("_Name", title)
                    # RDKit may spell a ring as its mirror image, so it reads the spelling back.
                    spelling = Chem.MolToSmiles(copy, doRandom=True)
                    print(spelling, Chem.CanonSmiles(spelling), file=smiles)
                    Chem.SanitizeMol(copy)
                    if copy.GetNumAtoms() == m.GetNumAtoms():
                        AllChem.Compute2DCoords(copy)
                    elif AllChem.EmbedMolecule(copy, randomSeed=1, maxAttempts=5) < 0:
                        continue
                    sdf.SetForceV3000(random.random() < 0.5)
                    # RDKit cannot draw every isomer so that it reads it back.
                    if Chem.MolToSmiles(Chem.MolFromMolBlock(Chem.MolToMolBlock(copy))) == title:
                        sdf.write(copy)


RDLogger.DisableLog("rdApp.*")
{f.__name__: f for f in (hits, atoms, copies, smarts, pains, common, isomers)}[sys.argv[1]](*sys.argv[2:])
