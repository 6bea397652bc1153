-- The tags, oldest first, so that "the lowest id" means the same tag after a reload.
select coalesce(r.source_ref, r.id::text) as tag_path, r.name as tag_name, p.name as parent_name,
       coalesce(p.source_ref, p.id::text) as parent_path,
       case when r.source_ref is null then 'true' end as key_is_id, @stamp(tags) as as_exported
from tags r left join tags p on p.id = r.parent_id
order by r.id
