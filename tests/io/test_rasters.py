import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Transformer

from catchkit import InputError
from catchkit.io import read_aligned, read_dem, write_raster
from tests.helpers import NORTH, UTM, WEST, codes, grid, north_up, write_tif

GROUND = np.array([[np.nan, 0, -3], [4, 5, 6]], dtype=np.float32)
LOWEST = float(np.finfo(np.float32).min)


@pytest.mark.parametrize(
    ("stored", "tag", "dtype", "warns"),
    [
        (np.nan, None, "f4", False),
        (-9999, -9999, "i2", False),
        (32767, 32767, "i2", False),
        (999, 999, "f8", False),
        (LOWEST, -3.40282e38, "f4", False),
        (-9999, None, "f4", True),
        (-999, None, "i2", True),
        (-32768, None, "i2", True),
        (LOWEST, None, "f4", True),
        (-9999, LOWEST, "f4", True),
    ],
)
def test_nodata_however_it_is_marked(tmp_path, warned, stored, tag, dtype, warns):
    values = np.where(np.isnan(GROUND), stored, GROUND).astype(dtype)
    dem = read_dem(write_tif(tmp_path / "dem.tif", values, nodata=tag))
    np.testing.assert_array_equal(dem.values, GROUND)
    assert codes(warned) == ({"nodata-undeclared"} if warns else set())


def test_nodata_can_be_stated(tmp_path):
    path = write_tif(tmp_path / "dem.tif", np.nan_to_num(GROUND, nan=255), nodata=0)
    np.testing.assert_array_equal(read_dem(path, nodata=255).values, GROUND)


def test_scale_and_offset(tmp_path):
    path = write_tif(tmp_path / "dem.tif", np.array([[100, 250]], dtype="i2"))
    with rasterio.open(path, "r+") as dataset:
        dataset.scales, dataset.offsets = [0.1], [300]
    assert read_dem(path).flat == pytest.approx([310, 325])


def test_south_up_is_the_same_map_and_is_written_back_as_it_came(tmp_path):
    transform = Affine(10, 0, WEST, 0, 10, NORTH - 20)
    dem = read_dem(write_tif(tmp_path / "dem.tif", GROUND[::-1], transform))
    np.testing.assert_array_equal(dem.values, GROUND)
    assert dem.transform == north_up()
    write_raster(tmp_path / "out.tif", dem)
    with rasterio.open(tmp_path / "out.tif") as written:
        assert (written.transform, written.read(1)[0, 0], written.units) == (transform, 4, ("m",))


def test_feet_in_plan_and_in_height_are_settled_apart(tmp_path, warned):
    transform = north_up(30, west=5_494_000, north=3_798_000)
    path = write_tif(tmp_path / "dem.tif", np.full((2, 2), 1000.0), transform, "EPSG:3089")
    assert read_dem(path, z_unit="m").flat[0] == 1000
    assert not warned
    assert read_dem(path).flat[0] == pytest.approx(304.8006)
    assert codes(warned) == {"z-unit-assumed"}


def test_no_crs_is_asked_for(tmp_path):
    path = write_tif(tmp_path / "dem.tif", GROUND, crs=None)
    with pytest.raises(InputError, match=r"no CRS.*local"):
        read_dem(path)
    assert read_dem(path, crs="local").cell_width_m[0] == 10
    assert read_dem(path, crs=UTM).crs.to_epsg() == 32632


def test_a_dem_too_large_for_memory_is_refused_unread(tmp_path):
    (tmp_path / "huge.vrt").write_text(
        '<VRTDataset rasterXSize="400000" rasterYSize="400000"><SRS>EPSG:32632</SRS>'
        "<GeoTransform>0,1,0,0,0,-1</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"/></VRTDataset>'
    )
    with pytest.raises(InputError, match=r"need about 2,560\.0 GB"):
        read_dem(tmp_path / "huge.vrt")


def test_what_is_no_dem_is_refused(tmp_path):
    (tmp_path / "text.tif").write_text("hello")
    write_tif(tmp_path / "photo.tif", np.ones((2, 2), dtype="u1"), count=3)
    write_tif(tmp_path / "empty.tif", np.full((2, 2), np.nan))
    write_tif(tmp_path / "cm.tif", np.full((2, 2), 45_000.0))
    whole = write_tif(tmp_path / "cut.tif", np.ones((300, 300)))
    whole.write_bytes(whole.read_bytes()[:9000])
    reasons = {"text": "not a raster", "photo": "3 bands", "empty": "every cell", "cm": "no place"}
    for name, said in (reasons | {"cut": "cannot be read", "absent": "no such file"}).items():
        with pytest.raises(InputError, match=f"{name}.tif: .*{said}"):
            read_dem(tmp_path / f"{name}.tif")


def test_equal_shape_is_not_alignment(tmp_path):
    ramp = np.tile(np.arange(10.0), (10, 1))
    shifted = write_tif(tmp_path / "k.tif", ramp, north_up(west=WEST + 25))
    found = read_aligned(shifted, grid(ramp)).values[5]
    assert np.isnan(found[:2]).all()
    assert found[3:] == pytest.approx(np.arange(3, 10) - 2.5)


def test_class_codes_are_never_interpolated(tmp_path):
    lon, lat = Transformer.from_crs(UTM, 4326, always_xy=True).transform(WEST - 100, NORTH + 100)
    checkers = np.where(np.indices((20, 20)).sum(axis=0) % 2, 10, 90).astype("f4")
    path = write_tif(tmp_path / "cover.tif", checkers, north_up(3e-4, west=lon, north=lat), 4326)
    assert set(read_aligned(path, grid(np.zeros((10, 10))), classes=True).flat) == {10, 90}


def test_finer_classes_go_by_majority(tmp_path):
    fine = np.ones((9, 9), dtype="u1")
    fine[1::3, 1::3] = 2
    path = write_tif(tmp_path / "cover.tif", fine, north_up(10))
    assert set(read_aligned(path, grid(np.zeros((3, 3)), dx=30), classes=True).flat) == {1}
