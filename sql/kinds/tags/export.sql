-- The tags, oldest first, so that "the lowest id" means the same tag after a reload.
select coalesce(t.source_ref, t.id::text) as tag_path, t.name as tag_name, p.name as parent_name,
       coalesce(p.source_ref, p.id::text) as parent_path,
       case when t.source_ref is null then 'true' end as key_is_id
from tags t left join tags p on p.id = t.parent_id
order by t.id
