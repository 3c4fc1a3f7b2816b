"""RDKit's answers, as an oracle for the tests and a peer for the benchmark."""
import gzip
import random
import sys

from rdkit import Chem, RDLogger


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


RDLogger.DisableLog("rdApp.*")
{"hits": hits, "atoms": atoms, "copies": copies}[sys.argv[1]](*sys.argv[2:])
