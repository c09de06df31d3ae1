package org.taugrid.internal.mesh;

/** Something that a formula states, and that a grid can carry only roughly or not at all. */
public record Unresolved(double[] position, Kind kind) {
    public enum Kind {
        SPECK("a cut or a piece of material is smaller than the cells"),
        CHANNEL("a conducting layer or a passage is thinner than the cells"),
        COATING("a layer on a cut is thinner than the cells"),
        STRIP("a part of the boundary or of its data is narrower than the cells");

        public final String description;

        Kind(String description) {
            this.description = description;
        }
    }
}
